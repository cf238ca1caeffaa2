import { lookup } from 'mrmime';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import { reply, type Reply } from '../http.js';

export const urlPathOf = (path: string): string => encodeURI(path).replace(/[?#]/g, encodeURIComponent);

/** The file that a static host would send for a URL path. Never a hidden file, nor one outside `root`. */
export function fileAt(root: string, urlPath: string): string | undefined {
  return [urlPath, `${urlPath}/index.html`, `${urlPath}.html`]
    .map((candidate) => servable(root, candidate))
    .find((file) => file !== undefined);
}

function servable(root: string, urlPath: string): string | undefined {
  try {
    const file = join(root, decodeURIComponent(urlPath));
    // Real paths, so that a symbolic link cannot lead out. `..` counts as hidden.
    const inside = relative(realpathSync(root), realpathSync(file));
    const hidden = isAbsolute(inside) || inside.split(sep).some((name) => name.startsWith('.'));
    return !hidden && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

export const fileReply = (file: string): Reply =>
  reply(200, lookup(extname(file).replace(/^\.cjs$/, '.js')) ?? 'application/octet-stream', readFileSync(file));
