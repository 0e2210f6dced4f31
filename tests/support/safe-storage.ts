const flipped = (bytes) => bytes.map((byte) => ~byte);

/** Shaped as Electron's safeStorage, whose results start with a tag that names the key. */
export function safeStorage({ tag = 'v11', ...changes } = {}) {
  return {
    getSelectedStorageBackend: () => 'gnome_libsecret',
    isAsyncEncryptionAvailable: async () => true,
    encryptStringAsync: async (text) => Buffer.concat([Buffer.from(tag), flipped(Buffer.from(text))]),
    decryptStringAsync: async (sealed) => ({ result: flipped(sealed.subarray(tag.length)).toString() }),
    ...changes,
  };
}
