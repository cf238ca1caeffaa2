import type { Report } from '../model/report.js';
import type { Colors } from './colors.js';

export const FORMATS = ['pretty', 'json', 'sarif', 'github', 'gitlab', 'markdown', 'html'] as const;

export type Format = (typeof FORMATS)[number];

export interface RenderOptions {
  /** For `pretty`. None by default. */
  colors?: Colors;
  /** The path as the user typed it, for the commands that the report suggests. */
  path?: string;
  /** The words that start those commands. By default, `pkce-migrate`. */
  program?: string;
  /** The audited folder relative to the working directory, put before each file in `sarif`, `github` and `gitlab`. */
  pathPrefix?: string;
}

export type Renderer = (report: Report, options: RenderOptions) => string;
