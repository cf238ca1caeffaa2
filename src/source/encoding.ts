import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { UserError, messageOf } from '../model/errors.js';
import { fitsEncoding, fromLegacy, legacyEncodingOf, toLegacy } from './legacy-encodings.js';

export interface Encoding {
  /** `utf8`, `utf16le`, `utf16be`, or a name that iconv-lite knows. */
  name: string;
  byteOrderMark: boolean;
  /** Nothing showed the encoding. The bytes are kept, but the letters may be wrong. */
  isUnclear?: boolean;
}

export const UTF8: Encoding = { name: 'utf8', byteOrderMark: false };

/** What to add to an error in a text whose encoding is unclear. */
export const UNCLEAR_ENCODING =
  'The likely cause is the encoding: the file is not UTF-8, and what it is could not be told. Save it as UTF-8.';

const MARK = '\uFEFF';

/** Source is mostly ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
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

/** `declaredElsewhere` is asked only about a file that is not Unicode. */
export function encodingOf(bytes: Buffer, declaredElsewhere?: () => string[]): Encoding {
  if (bytes.length >= 4 && (bytes.readUInt32LE() === 0xfeff || bytes.readUInt32BE() === 0xfeff))
    throw new Error('it is saved as UTF-32; save it as UTF-8');
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: 'utf16le', byteOrderMark: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: 'utf16be', byteOrderMark: true };
  const unmarked = unmarkedUtf16(bytes);
  if (unmarked) return { name: unmarked, byteOrderMark: false };
  const byteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isUtf8(bytes)) return { name: 'utf8', byteOrderMark };
  const name = legacyEncodingOf(byteOrderMark ? bytes.subarray(3) : bytes, declaredElsewhere);
  if (name) return { name, byteOrderMark };
  // Latin-1 maps every byte to one character and back, so any file survives a rewrite.
  return { name: fitsEncoding(bytes, 'windows-1252') ? 'windows-1252' : 'latin1', byteOrderMark, isUnclear: true };
}

const swapped = (bytes: Buffer): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16();

export const isWide = ({ name }: Encoding): boolean => name.startsWith('utf16');

export function textOf(bytes: Buffer, encoding: Encoding): string {
  const { name, byteOrderMark } = encoding;
  const body = byteOrderMark ? bytes.subarray(isWide(encoding) ? 2 : 3) : bytes;
  if (name === 'utf8' || name === 'utf16le') return body.toString(name);
  return name === 'utf16be' ? swapped(body).toString('utf16le') : fromLegacy(body, name);
}

export function decode(data: Uint8Array): { text: string; encoding: Encoding } {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const encoding = encodingOf(bytes);
  return { text: textOf(bytes, encoding), encoding };
}

export function encode(text: string, { name, byteOrderMark }: Encoding): Buffer {
  const mark = byteOrderMark ? MARK : '';
  if (name === 'utf8' || name === 'utf16le') return Buffer.from(mark + text, name);
  if (name === 'utf16be') return swapped(Buffer.from(mark + text, 'utf16le'));
  return Buffer.concat([Buffer.from(mark), toLegacy(text, name)]);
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
