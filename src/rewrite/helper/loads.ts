// The ways in which a file gets the helper. A codemod settles the way; which copy it is, is chosen once all are known.
import type { Element } from '../../source/markup.js';
import type { Script, SourceFile } from '../../source/parse.js';
import type { HelperForm } from './stamp.js';

/** A folder from which a file could load a copy. */
export interface Spot {
  folder: string;
  /** A file there that reaches the browser. The copy joins each list that names it. */
  witness?: string;
  /** How a page names a file in the folder. */
  urlOf?(name: string): string;
}

interface LoadBase {
  /** The file that gets the helper. */
  path: string;
  /** Best first. Empty where `copy` is settled. */
  spots: Spot[];
  /** The file with a copy from an earlier run, or `path` itself if the helper is to be written into it. */
  copy?: string;
  /** Why it is written into the file, to follow "since". */
  reason?: string;
}

/** A script element, which goes before `before`. That is absent if the page already has the helper. */
export interface PageLoad extends LoadBase {
  kind: 'page';
  page: SourceFile;
  before?: Element;
}

/** A script element in the root layout of a Next app, at the end of `body`'s start tag. */
export interface LayoutLoad extends LoadBase {
  kind: 'layout';
  script: Script;
  offset: number;
}

/** An import in `script`, or else in a new file that goes on with `rest`. New text copies the style of `model`. */
export interface ImportLoad extends LoadBase {
  kind: 'import';
  form: HelperForm;
  /** A compiler reads the file, and takes the helper in any form. */
  isCompiled: boolean;
  model: SourceFile;
  script?: Script;
  rest?: string[];
}

/** The helper's own text, at the top of a script. */
export interface HostLoad extends LoadBase {
  kind: 'host';
  script: Script;
}

export type Load = PageLoad | LayoutLoad | ImportLoad | HostLoad;
