import type { RuleId } from '../model/findings.js';
import { readPackageFile } from '../model/package.js';

/** A rule's page, in Markdown. */
export const rulePage = (id: RuleId): string => readPackageFile(`rules/${id}/README.md`).replaceAll('\r\n', '\n');

/** The paragraph under the page's title: what the rule finds. */
export const ruleSummary = (page: string): string => (page.split('\n\n')[1] ?? '').replaceAll('\n', ' ');
