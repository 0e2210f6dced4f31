let codeByName: Map<string, string> | undefined;

const names = new Intl.DisplayNames(['en'], { type: 'region', fallback: 'none' });
const ALIASES = { usa: 'US', 'united states of america': 'US', uk: 'GB', 'great britain': 'GB', uae: 'AE' };

function listCountries(): Map<string, string> {
  const codes = new Map<string, string>();
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  for (const first of letters) {
    for (const second of letters) {
      // Retired codes (UK, FX) share a name with their successors, and Intl knows which is current.
      const code = new Intl.Locale(`und-${first}${second}`).region!;
      const name = names.of(code);
      if (name) codes.set(name.toLowerCase(), code).set(code.toLowerCase(), code);
    }
  }
  return new Map([...codes, ...Object.entries(ALIASES)]);
}

/** ISO 3166 alpha-2 for a code or an English name, in any case. */
export function countryCode(word: string): string | undefined {
  codeByName ??= listCountries();
  return codeByName.get(
    word
      .trim()
      .toLowerCase()
      .replace(/\.(?! )/g, ''),
  );
}

export function countryName(code: string): string {
  return (/^[A-Z]{2}$/.test(code) && names.of(code)) || code;
}
