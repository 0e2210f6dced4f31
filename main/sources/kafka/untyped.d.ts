// Types for the parts of these packages that we use. kafkajs has had no release since 2.2.4, and the
// tests on a real broker cover every internal named here.

declare module 'snappyjs' {
  const snappy: { uncompress(compressed: Buffer, maxLength: number): Buffer };
  export default snappy;
}

declare module 'lz4js' {
  const lz4: {
    decompressBound(frame: Uint8Array): number;
    decompressFrame(frame: Uint8Array, into: Uint8Array): number;
  };
  export default lz4;
}

declare module 'kafkajs/src/protocol/decoder.js' {
  export default class Decoder {
    constructor(buffer: Buffer);
    readInt16(): number;
    readInt32(): number;
    readInt64(): bigint;
    readUVarInt(): number;
    readString(): string | null;
    /** Reads `length` bytes, or as many as the next int32 says. */
    readBytes(length?: number): Buffer | null;
    readArray<Item>(readItem: () => Item): Item[];
    forward(bytes: number): void;
  }
}

declare module 'kafkajs/src/protocol/encoder.js' {
  export default class Encoder {
    writeInt8(value: number): this;
    writeUVarIntString(value: string): this;
    writeBuffer(value: Buffer): this;
  }
}

declare module 'kafkajs/src/protocol/error.js' {
  const errors: { createErrorFromCode(code: number): Error };
  export default errors;
}

declare module 'kafkajs/src/protocol/requests/fetch/v11/request.js' {
  export default function fetchRequest(options: {
    replicaId: number;
    isolationLevel: number;
    maxWaitTime: number;
    minBytes: number;
    maxBytes: number;
    topics: { topic: string; partitions: { partition: number; fetchOffset: number; maxBytes: number }[] }[];
  }): object;
}

declare module 'kafkajs/src/network/requestQueue/index.js' {
  export default class RequestQueue {
    pending: unknown[];
    scheduleCheckPendingRequests(): void;
  }
}
