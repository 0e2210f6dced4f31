name: Desktop packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npx install-electron

      - name: Electron end-to-end test
        env:
          FRAUD_DESK_ELECTRON: required
        run: |
          if [ "$RUNNER_OS" = Linux ]; then
            # Ubuntu otherwise denies Chromium the namespaces of its sandbox.
            sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
            xvfb-run -a npx vitest run tests/hosts/electron.test.ts
          else
            npx vitest run tests/hosts/electron.test.ts
          fi

      - name: Package
        env:
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE || runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          CSC_KEY_PASSWORD: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE_PASSWORD || secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          # An empty CSC_LINK would be taken for a path.
          [ -n "$CSC_LINK" ] || unset CSC_LINK
          npm run package

      - uses: actions/upload-artifact@v4
        with:
          name: fraud-desk-${{ runner.os }}
          path: release/fraud-desk-*
          if-no-files-found: error
