import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { messageOf } from '../model/errors.js';

/** Saves an image, and returns its path. `suffix` tells apart the images of one run. */
export type SaveScreenshot = (image: Buffer | undefined, suffix: string, warnings: string[]) => string | undefined;

/** With no `file`, the images go to one temporary folder, which is made for the first of them. */
export function screenshotSaver(file?: string): SaveScreenshot {
  return (image, suffix, warnings) => {
    if (!image) return undefined;
    try {
      file ??= join(mkdtempSync(join(tmpdir(), 'pkce-migrate-')), 'failure.png');
      const path = suffix ? `${file.replace(/\.png$/i, '')}${suffix}.png` : file;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, image);
      return path;
    } catch (error) {
      warnings.push(`Could not save the screenshot: ${messageOf(error)}`);
      return undefined;
    }
  };
}
