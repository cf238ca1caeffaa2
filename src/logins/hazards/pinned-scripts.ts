// A browser refuses a script whose text no longer fits the hash that a page or a policy gives for it.
import { policyWithHashes } from '../../analysis/hosting/script-policy.js';
import { toPlace, type Place } from '../../analysis/ast.js';
import { groupBy } from '../../model/collections.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { pagesLoading } from '../../source/graph.js';
import { attributeOf } from '../../source/markup.js';
import { covers } from '../../source/positions.js';
import type { Project } from '../../source/project.js';
import { resolveScriptUrl } from '../../source/resolve.js';

function checkIntegrity(project: Project, script: string): void {
  for (const page of pagesLoading(project, script).filter((path) => project.text(path).includes('integrity'))) {
    const pinned = project.file(page)?.elements.find((element) => {
      const url = attributeOf(element, 'src')?.value;
      return url && attributeOf(element, 'integrity') && resolveScriptUrl(project, page, url) === script;
    });
    if (pinned)
      decline(
        `${script} is pinned by an integrity hash, which a rewrite changes; remove the attribute, run fix, then compute it again`,
        { path: page, ...pinned },
      );
  }
}

function checkInlineScripts(project: Project, page: string, changes: Place[]): void {
  const isChanged = project
    .file(page)
    ?.scripts.some(
      (script) =>
        script.element && !attributeOf(script.element, 'nonce') && changes.some((change) => covers(script, change)),
    );
  const policy = isChanged && policyWithHashes(project, page);
  if (policy)
    decline(
      `the Content-Security-Policy in ${policy.path} allows the inline script of ${page} by its hash, which a rewrite changes; move that script to a file and allow 'self', then run fix again`,
      policy,
    );
}

export function checkPinnedScripts(project: Project, { edits, removals }: Rewrite): void {
  for (const [path, changes] of groupBy([...edits, ...[...removals].map(toPlace)], (change) => change.path)) {
    checkIntegrity(project, path);
    checkInlineScripts(project, path, changes);
  }
}
