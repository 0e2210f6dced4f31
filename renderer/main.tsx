import './shell/jitless.ts';
import '@fontsource-variable/inter/index.css';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import '@mantine/spotlight/styles.css';
import './shell/global.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queries } from './common/api.ts';
import { App } from './shell/app.tsx';
import { cssVariables, theme } from './shell/theme.ts';

const nonce = document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')!.content;
// The scroll lock behind Mantine's dialogs looks for the nonce under this name.
Object.assign(window, { __webpack_nonce__: nonce });

createRoot(document.getElementById('root')!).render(
  <MantineProvider
    theme={theme}
    cssVariablesResolver={cssVariables}
    defaultColorScheme="auto"
    getStyleNonce={() => nonce}
  >
    <QueryClientProvider client={queries}>
      {/* Beside the rail, they cover neither the guided case nor the decision bar. */}
      <Notifications position="bottom-left" ml="var(--rail-width)" mb={26} containerWidth={300} limit={3} />
      <App />
    </QueryClientProvider>
  </MantineProvider>,
);
