import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const COMPACT = [
  'TextInput',
  'PasswordInput',
  'NumberInput',
  'Textarea',
  'Select',
  'MultiSelect',
  'NativeSelect',
  'TagsInput',
  'Autocomplete',
  'Checkbox',
  'Radio',
  'Switch',
  'SegmentedControl',
  'InputWrapper',
];

const OVERLAY = { backgroundOpacity: 0.35 };

export const theme = createTheme({
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 6,
  respectReducedMotion: true,
  cursorType: 'pointer',
  fontFamily: "'Inter Figures', 'Inter Variable', system-ui, sans-serif",
  fontSizes: { xs: '12.5px', sm: '13px', md: '13px', lg: '15px', xl: '20px' },
  colors: {
    dark: [
      '#e3e5ea',
      '#c3c7d0',
      '#9ba1ae',
      '#6f7583',
      '#363a45',
      '#2a2d36',
      '#21242b',
      '#191b21',
      '#131418',
      '#0d0e11',
    ],
  },
  components: {
    ...Object.fromEntries(COMPACT.map((name) => [name, { defaultProps: { size: 'xs' } }])),
    Button: { defaultProps: { size: 'xs', fw: 500 } },
    Chip: { defaultProps: { size: 'xs', variant: 'outline' } },
    Badge: {
      defaultProps: { variant: 'light', size: 'sm', radius: 4, tt: 'none', fw: 500, fz: 11.5, px: 6, lts: 0 },
    },
    Table: { defaultProps: { verticalSpacing: 5, horizontalSpacing: 12 } },
    Tooltip: { defaultProps: { openDelay: 300, fz: 12 } },
    Notification: { defaultProps: { withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } } },
    Modal: {
      defaultProps: {
        centered: true,
        overlayProps: OVERLAY,
        closeButtonProps: { 'aria-label': 'Close' },
        transitionProps: { duration: 0 },
      },
      styles: { title: { fontWeight: 600, fontSize: 15 } },
    },
    Drawer: { defaultProps: { overlayProps: OVERLAY } },
    SpotlightRoot: { defaultProps: { overlayProps: OVERLAY } },
    Popover: { defaultProps: { shadow: 'md' } },
    Menu: { defaultProps: { shadow: 'md', transitionProps: { duration: 0 } } },
  },
});

function tint(color: string, tone: string): Record<string, string> {
  return {
    [`--mantine-color-${color}-light-color`]: `var(--${tone})`,
    [`--mantine-color-${color}-light`]: `var(--${tone}-soft)`,
    [`--mantine-color-${color}-light-hover`]: `color-mix(in srgb, var(--${tone}) 5%, var(--${tone}-soft))`,
  };
}

/** Mantine's own greys and tints fall short of WCAG contrast at this text size. */
export const cssVariables: CSSVariablesResolver = () => {
  const both = {
    '--mantine-color-dimmed': 'var(--muted)',
    '--mantine-color-placeholder': 'var(--muted)',
    '--mantine-color-anchor': 'var(--accent)',
    '--mantine-color-error': 'var(--danger)',
    ...tint('indigo', 'accent'),
    ...tint('red', 'danger'),
    ...tint('orange', 'warning'),
    ...tint('green', 'safe'),
    '--mantine-color-red-filled': '#c92a2a',
  };
  return {
    variables: {},
    light: { ...both, '--mantine-color-text': 'var(--text)' },
    dark: { ...both, '--mantine-color-gray-light': 'var(--line)' },
  };
};
