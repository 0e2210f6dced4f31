import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [react()],
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    // The content security policy allows no fonts as data URLs.
    assetsInlineLimit: 0,
    // The page is read from the local disk, so one large chunk costs nothing.
    chunkSizeWarningLimit: 4096,
    reportCompressedSize: false,
  },
});
