import { UserError, messageOf } from '../model/errors.js';
import type { SkippedFile } from '../model/findings.js';
import { memo, memoByName } from '../model/memo.js';
import { TooLargeError, contentOfText, readBytes, readContent, type Content } from './content.js';
import type { Listing } from './discover.js';
import { UTF8, isWide, type Encoding } from './encoding.js';
import { pagesLoading } from './graph.js';
import { baseName, folderOf, inFolder, isLockFile, isWebSource, kindOf } from './kinds.js';
import { declaredIn } from './legacy-encodings.js';
import { attributeOf, readMarkup } from './markup.js';
import { isVendoredPath, originOfExcluded } from './origin.js';
import { parseFile, type SourceFile } from './parse.js';

/** Text beyond this is read again when it is needed, so that memory stays flat in a huge tree. */
const CACHED_CHARACTERS = 32_000_000;

/** `wanted` is a folder, a slash and a name. */
const nearestIn = memoByName((project: Project, wanted: string): string | undefined => {
  const [folder, name] = [folderOf(wanted), baseName(wanted)];
  if (project.has(inFolder(folder, name))) return inFolder(folder, name);
  return folder ? project.nearest(folder, name) : undefined;
});

/** A file that is not read. For an ignored folder, the path ends with a slash. */
export interface LeftOut {
  path: string;
  cause: 'ignored' | 'library' | 'lock-file' | 'too-large' | 'unreadable';
}

function causeByName(path: string): LeftOut['cause'] | undefined {
  if (isLockFile(path)) return 'lock-file';
  return isVendoredPath(path) ? 'library' : undefined;
}

/** The files of one audited folder, read and parsed on demand. */
export class Project {
  /** The files of a kind that the analysis knows. */
  readonly paths: string[];
  readonly #known: Set<string>;
  readonly #skipped: Map<string, string>;
  readonly #contents = new Map<string, Content | undefined>();
  readonly #parsed = new Map<string, SourceFile | undefined>();
  readonly #wasRead = new Set<string>();
  readonly #unread = new Map<string, LeftOut['cause']>();
  #textPaths?: string[];
  #cachedCharacters = 0;

  #onDisk?: Map<string, Content | undefined>;

  constructor(
    readonly root: string,
    readonly listing: Listing,
    readonly overlay: Map<string, string> = new Map(),
  ) {
    this.#known = new Set([...listing.files, ...listing.others, ...overlay.keys()]);
    this.paths = overlay.size ? [...this.#known].filter(kindOf).sort() : listing.files;
    this.#skipped = new Map(listing.skipped.map(({ file, reason }) => [file, reason]));
  }

  /** The project as it would be with these texts. What has been read is not read again. */
  withTexts(texts: Map<string, string>): Project {
    const next = new Project(this.root, this.listing, new Map([...this.overlay, ...texts]));
    next.#onDisk = this.#onDisk ?? this.#contents;
    return next;
  }

  /** The project with other files in it. */
  withListing(listing: Listing): Project {
    const next = new Project(this.root, listing, this.overlay);
    next.#onDisk = this.#onDisk ?? this.#contents;
    return next;
  }

  /** Every text file that has a `content`, whatever its name. Finding out reads them. */
  get textPaths(): string[] {
    return (this.#textPaths ??= [...this.#known]
      .sort()
      .filter((path) => this.#wasRead.has(path) || this.content(path)));
  }

  /** What may be text, and is not among `textPaths`. */
  get leftOut(): LeftOut[] {
    const read = new Set(this.textPaths);
    const unread = [...this.#known].sort().flatMap((path) => {
      const cause = read.has(path) ? undefined : (this.#unread.get(path) ?? causeByName(path));
      return cause ? [{ path, cause }] : [];
    });
    return [...unread, ...this.listing.ignored.map((path): LeftOut => ({ path, cause: 'ignored' }))];
  }

  get skipped(): SkippedFile[] {
    return [...this.#skipped].map(([file, reason]) => ({ file, reason })).sort((a, b) => (a.file < b.file ? -1 : 1));
  }

  skip(path: string, reason: string): void {
    if (!this.#skipped.has(path)) this.#skipped.set(path, reason);
  }

  isSkipped(path: string): boolean {
    return this.#skipped.has(path);
  }

  has(path: string): boolean {
    return this.#known.has(path);
  }

  /** Undefined for a binary file, and for one that is left out. One that cannot be read is listed as skipped. */
  content(path: string): Content | undefined {
    const known = this.#contents.get(path);
    if (known || this.#contents.has(path) || !this.has(path)) return known;
    const content = this.listing.loaded.has(path) ? this.#readExcluded(path) : this.#readUnlessLeftOut(path);
    if (content) this.#wasRead.add(path);
    const size = content?.size ?? 0;
    if (this.#cachedCharacters + size < CACHED_CHARACTERS) {
      this.#cachedCharacters += size;
      this.#contents.set(path, content);
    }
    return content;
  }

  /** Reads a file that is left out by its name or by git. From then on, `content` gives it too. */
  admit(path: string): Content | undefined {
    const known = this.content(path);
    const content = known ?? this.#read(path);
    if (content) this.#contents.set(path, content);
    if (content && !known) this.#textPaths = undefined;
    return content;
  }

  /** The text of one of the app's own files; empty for any other. */
  text(path: string): string {
    const content = this.content(path);
    return content?.origin === 'app' ? content.text : '';
  }

  file(path: string): SourceFile | undefined {
    if (!this.#parsed.has(path)) {
      const content = isWebSource(path) || /\.json[c5]?$/i.test(path) ? this.content(path) : undefined;
      // Edits are made to the very text that was parsed.
      if (content) this.#contents.set(path, content);
      this.#parsed.set(path, content?.origin === 'app' ? parseFile(this, path, content.text) : undefined);
    }
    return this.#parsed.get(path);
  }

  /** What is on disk at this moment, which may no longer be what was scanned. */
  bytesNow(path: string): Buffer {
    try {
      return Buffer.from(readBytes(`${this.root}/${path}`));
    } catch (error) {
      throw new UserError(`Cannot read ${path} again: ${messageOf(error).split(',')[0]}. Nothing was written.`);
    }
  }

  /** The nearest file of this name in the folder of `path` or above. */
  nearest(path: string, name: string): string | undefined {
    return nearestIn(this, `${folderOf(path)}/${name}`);
  }

  #readUnlessLeftOut(path: string): Content | undefined {
    // What fix writes among libraries, such as the helper, is its own to read back.
    return causeByName(path) && !this.overlay.has(path) ? undefined : this.#read(path);
  }

  #readExcluded(path: string): Content | undefined {
    const content = this.#read(path);
    if (content?.origin !== 'app' || this.overlay.has(path)) return content;
    return { ...content, origin: originOfExcluded(path, content.text) };
  }

  #read(path: string): Content | undefined {
    const unsaved = this.overlay.get(path);
    if (unsaved !== undefined) return contentOfText(path, unsaved, UTF8);
    return (
      this.#onDisk?.get(path) ??
      readContent(this.root, path, {
        onError: (error) => this.#noteUnread(path, error),
        declaredEncodings: () => (kindOf(path) === 'script' ? encodingsOfPagesLoading(this, path) : []),
      })
    );
  }

  #noteUnread(path: string, error: unknown): void {
    const isTooLarge = error instanceof TooLargeError;
    this.#unread.set(path, isTooLarge ? 'too-large' : 'unreadable');
    // A huge file of no known kind is a log or a data dump.
    if (kindOf(path) || !isTooLarge) this.skip(path, `The file cannot be read: ${messageOf(error).split(',')[0]}.`);
  }
}

/** A browser reads a script in the encoding that its element names, or else in that of its page. */
const encodingsOfPagesLoading = (project: Project, script: string): string[] =>
  pagesLoading(project, script).flatMap((page) => {
    const text = project.text(page);
    const named = readMarkup(page, text).flatMap((element) =>
      attributeOf(element, 'src')?.value.includes(baseName(script))
        ? (attributeOf(element, 'charset')?.value ?? [])
        : [],
    );
    const own = project.content(page)?.encoding;
    return [...named, ...declaredIn(text), ...(own && !own.isUnclear ? [own.name] : [])];
  });

/** A browser reads a script with no byte-order mark in the encoding of its page, which garbles it on a UTF-16 one. */
export const encodingForNewScript = memo((project: Project): Encoding => {
  const isWidePage = (path: string): boolean =>
    kindOf(path) === 'page' && isWide(project.content(path)?.encoding ?? UTF8);
  return { ...UTF8, byteOrderMark: project.paths.some(isWidePage) };
});
