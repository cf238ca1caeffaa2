// The encodings from before UTF-8: which one a file is in, and the way there and back.
import { createRequire } from 'node:module';
import type * as Chardet from 'chardet';
import type Iconv from 'iconv-lite';

// Most runs meet no such file, so these are loaded on first use.
const load = createRequire(import.meta.url);
const iconv = (): typeof Iconv => load('iconv-lite') as typeof Iconv;
const chardet = (): typeof Chardet => load('chardet') as typeof Chardet;

/** As HTML, XML, JSP, ASP, CSS, Python and Ruby say it. */
const DECLARATION = /(?:charset|coding|codepage)["']?[ \t]{0,9}[=: ][ \t]{0,9}["']?([\w-]{3,30})/gi;
const DECLARED_WITHIN = 2048;
/** Browsers read all of these as Windows-1252. */
const WESTERN = /^(iso-?8859-1|latin-?1|(us-)?ascii)$/i;

/** Three letters that start with bytes which other encodings seldom use. A few words are too little for statistics. */
const PLAIN_SHIFT_JIS = /(?:[\x81-\x9f][\x40-\xfc]){3}/;
/** Latin words have an accent here and there; other scripts have no ASCII letter. */
const OTHER_SCRIPT = /[\x80-\xff]{4}/;
/** With the ASCII bytes that may be halves of its letters. */
const WORD = /[\x80-\xff](?:[@-~]?[\x80-\xff]){0,200}[@-~]?/g;
const SAMPLE_LENGTH = 2000;
const LEAST_CONFIDENCE = 40;

export const fromLegacy = (bytes: Buffer, name: string): string => iconv().decode(bytes, name);

/** A character that the encoding lacks can only be in code that `fix` wrote, where an escape means the same. */
export function toLegacy(text: string, name: string): Buffer {
  const bytes = iconv().encode(text, name);
  if (fromLegacy(bytes, name) === text) return bytes;
  const kept = (letter: string): string =>
    fromLegacy(iconv().encode(letter, name), name) === letter
      ? letter
      : `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return iconv().encode(text.replace(/[\x80-\uffff]/g, kept), name);
}

/** Whether the bytes are text in this encoding, and would be written back as they are. */
export function fitsEncoding(bytes: Buffer, name: string): boolean {
  if (!iconv().encodingExists(name) || fromLegacy(Buffer.from('<a>'), name) !== '<a>') return false;
  const text = fromLegacy(bytes, name);
  return !text.includes('\uFFFD') && iconv().encode(text, name).equals(bytes);
}

/** The encodings that the start of a text names. */
export const declaredIn = (text: string): string[] =>
  Array.from(text.slice(0, DECLARED_WITHIN).matchAll(DECLARATION), ([, name]) =>
    WESTERN.test(name!) ? 'windows-1252' : name!,
  );

function detectedIn(letters: string): string[] {
  if (PLAIN_SHIFT_JIS.test(letters)) return ['Shift_JIS', 'GBK'];
  if (!OTHER_SCRIPT.test(letters)) return [];
  // The code around the words would drown them, and a short sample gets no confident answer.
  const words = letters.match(WORD)!.join(' ');
  const sample = Buffer.alloc(SAMPLE_LENGTH, `${words} `, 'latin1');
  return chardet()
    .analyse(sample)
    .flatMap(({ name, confidence }) => (confidence >= LEAST_CONFIDENCE ? name : []));
}

/** The first that fits of what the file declares, what `declaredElsewhere` gives, and what its letters show. */
export function legacyEncodingOf(bytes: Buffer, declaredElsewhere?: () => string[]): string | undefined {
  const letters = bytes.toString('latin1');
  const fits = (name: string): boolean => fitsEncoding(bytes, name);
  return declaredIn(letters).find(fits) ?? declaredElsewhere?.().find(fits) ?? detectedIn(letters).find(fits);
}
