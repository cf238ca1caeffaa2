// Reads one file from the disk.
import { isUtf8 } from 'node:buffer';
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { encodingOf, isBinary, isWide, textOf, type Encoding } from './encoding.js';
import { kindOf } from './kinds.js';
import { MAX_FILE_BYTES } from './limits.js';
import { originOf, type Origin } from './origin.js';

export interface Content {
  readonly text: string;
  encoding: Encoding;
  origin: Origin;
  /** The most characters that it may come to keep in memory. */
  size: number;
  /** Whether the text has one of these ASCII words, which is quicker to tell than the text is to get. */
  holdsAny(words: string[]): boolean;
}

/** From this size, a bundle or a library is decoded only if its text is asked for. */
const LARGE_FILE_BYTES = 50_000;

/** As much as git looks at to tell text from binary data. */
const HEAD_BYTES = 8000;

export class TooLargeError extends Error {}

/** The system backs only the part that gets written to. */
let readBuffer: Buffer | undefined;

/** The bytes are valid until the next call. Reading stops after the first of them if `isEnough` says so. */
export function readBytes(path: string, isEnough?: (head: Buffer) => boolean): Buffer {
  readBuffer ??= Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  // A named pipe that took a listed file's place would block the open.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    let length = readSync(descriptor, readBuffer, 0, HEAD_BYTES, 0);
    if (isEnough?.(readBuffer.subarray(0, length))) return readBuffer.subarray(0, length);
    for (let count = length; count; length += count)
      count = readSync(descriptor, readBuffer, length, readBuffer.length - length, length);
    if (length > MAX_FILE_BYTES)
      throw new TooLargeError(`it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
    return readBuffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export function contentOfText(path: string, text: string, encoding: Encoding, origin = originOf(path, text)): Content {
  return { text, encoding, origin, size: text.length, holdsAny: (words) => words.some((word) => text.includes(word)) };
}

interface ReadOptions {
  /** Also hears of a later read that fails. */
  onError: (error: unknown) => void;
  /** What other files say that this one is saved as. It may read them. */
  declaredEncodings: () => string[];
}

/** Undefined for a binary file. */
export function readContent(
  root: string,
  path: string,
  { onError, declaredEncodings }: ReadOptions,
): Content | undefined {
  // A stray zero in a script does not stop a browser from running it.
  const isData = (bytes: Buffer): boolean => !kindOf(path) && isBinary(bytes.subarray(0, HEAD_BYTES));
  function read<Result>(use: (bytes: Buffer) => Result): Result | undefined {
    try {
      return use(readBytes(`${root}/${path}`, isData));
    } catch (error) {
      return void onError(error);
    }
  }
  return read((shared): Content | undefined => {
    if (isData(shared)) return undefined;
    // Reading another file would overwrite the shared buffer.
    const bytes = isUtf8(shared) ? shared : Buffer.from(shared);
    const encoding = encodingOf(bytes, declaredEncodings);
    const origin = bytes.length < LARGE_FILE_BYTES || isWide(encoding) ? undefined : originOf(path, bytes);
    if (!origin || origin === 'app') return contentOfText(path, textOf(bytes, encoding), encoding, origin);
    let text: string | undefined;
    return {
      encoding,
      origin,
      size: bytes.length,
      holdsAny: (words) => read((again) => words.some((word) => again.includes(word))) ?? false,
      get text() {
        return (text ??= read((again) => textOf(again, encoding)) ?? '');
      },
    };
  });
}
