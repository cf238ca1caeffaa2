import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { UserError, messageOf } from '../model/errors.js';

export interface Encoding {
  name: 'utf8' | 'utf16le' | 'utf16be' | 'windows-1252';
  byteOrderMark: boolean;
}

export const UTF8: Encoding = { name: 'utf8', byteOrderMark: false };

const MARK = '\uFEFF';

/** Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Node's own decoder gets them wrong in some versions. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const fromWindows1252 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_EXTRAS[byte.charCodeAt(0) - 0x80]!);

/** A character that the code page lacks can only be in code that `fix` wrote, where an escape means the same. */
function toWindows1252(text: string): Buffer {
  const narrowed = text.replace(/[\u0100-\uffff]/g, (letter) => {
    const index = WINDOWS_EXTRAS.indexOf(letter);
    return index < 0 ? `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}` : String.fromCharCode(0x80 + index);
  });
  return Buffer.from(narrowed, 'latin1');
}

/** Source is mostly ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): Encoding['name'] | undefined {
  const length = Math.min(bytes.length, 128) & ~1;
  let lead = 0;
  for (let at = 0; at < length; at += 2) lead += Number(bytes[at + 1] === 0) - Number(bytes[at] === 0);
  return Math.abs(lead) * 8 <= length ? undefined : lead > 0 ? 'utf16le' : 'utf16be';
}

/** Text holds no zero character. In UTF-16, that is two zero bytes. */
export function isBinary(head: Buffer): boolean {
  if (!head.includes(0)) return false;
  const isMarked = head.length > 1 && [0xfeff, 0xfffe].includes(head.readUInt16LE());
  return !(isMarked || unmarkedUtf16(head)) || head.toString('utf16le').includes('\0');
}

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes.length >= 4 && (bytes.readUInt32LE() === 0xfeff || bytes.readUInt32BE() === 0xfeff))
    throw new Error('it is saved as UTF-32; save it as UTF-8');
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: 'utf16le', byteOrderMark: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: 'utf16be', byteOrderMark: true };
  const unmarked = unmarkedUtf16(bytes);
  if (unmarked) return { name: unmarked, byteOrderMark: false };
  const byteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // Windows-1252 maps every byte to one character and back, so any code page survives a rewrite.
  return { name: isUtf8(bytes) ? 'utf8' : 'windows-1252', byteOrderMark };
}

const swapped = (bytes: Buffer): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16();

export const isWide = ({ name }: Encoding): boolean => name.startsWith('utf16');

export function textOf(bytes: Buffer, encoding: Encoding): string {
  const { name, byteOrderMark } = encoding;
  const body = byteOrderMark ? bytes.subarray(isWide(encoding) ? 2 : 3) : bytes;
  if (name === 'windows-1252') return fromWindows1252(body);
  return name === 'utf16be' ? swapped(body).toString('utf16le') : body.toString(name);
}

export function decode(data: Uint8Array): { text: string; encoding: Encoding } {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const encoding = encodingOf(bytes);
  return { text: textOf(bytes, encoding), encoding };
}

export function encode(text: string, { name, byteOrderMark }: Encoding): Buffer {
  const mark = byteOrderMark ? MARK : '';
  if (name === 'windows-1252') return Buffer.concat([Buffer.from(mark), toWindows1252(text)]);
  return name === 'utf16be' ? swapped(Buffer.from(mark + text, 'utf16le')) : Buffer.from(mark + text, name);
}

/** Reads a file that the user named (config, baseline, list, export), however it was saved. */
export function readUserFile(path: string): string {
  try {
    return decode(readFileSync(path)).text;
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UserError(`Cannot read ${path}: ${missing ? 'no such file' : messageOf(error)}`);
  }
}
