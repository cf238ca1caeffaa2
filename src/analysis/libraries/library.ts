import type { Node } from '@babel/types';
import type { SourceFile } from '../../source/parse.js';
import type { Call } from '../ast.js';

/** Where an app selects a library's implicit flow, or gets it by default. */
export interface Selection {
  /** The property, attribute or assignment that selects the flow, or the code that leaves it to the default. */
  node: Node;
  /** The object literal or JSX element that holds the library's settings, where there is one. */
  config?: Node;
  isDefault?: boolean;
}

/** The first version that has something, by package. The first package that the app has decides. */
export type Versions = Record<string, string>;

export type Settings = Record<string, string | boolean>;

/** What an adapter may ask and do while it switches one app. */
export interface Switch {
  /** Every selection of this library in the app. They change together or not at all. */
  selections: (Selection & { config: Node })[];
  /** The app's source files whose text matches. */
  filesWith(pattern: RegExp): SourceFile[];
  callsNamed(...names: string[]): Call[];
  /** `feature` is text that only a capable copy of the library holds, for copies with no version. */
  requireVersion(versions: Versions, feature?: string): void;
  /** Sets a property of an object literal or a JSX element, adding it if need be. */
  set(config: Node, key: string, value: string | boolean): void;
  replace(node: Node, code: string): void;
  /** Puts an object with these settings into an empty argument list. */
  passSettings(call: Call, settings: Settings): void;
  /** `reason` is a lower-case clause that says why, and what to do. */
  decline(reason: string, at?: Node): never;
}

export interface Library {
  name: string;
  /** Matches the names of its npm packages, and of their wrappers, wherever they are written. */
  packages: RegExp;
  /** Text of a file that may hold a selection and yet no response type. */
  mention?: RegExp;
  /** The id of the only provider that it signs in to. */
  provider?: string;
  /** The settings that hold the provider's address. */
  issuerKeys?: string[];
  /** A lower-case clause: what to do by hand. */
  advice: string;
  /** Goes by the shape of the code. That the app has this library is checked afterwards. */
  selectionsIn(file: SourceFile): Selection[];
  /** Absent where no edit can move the library to PKCE. */
  switchToPkce?(app: Switch): void;
}
