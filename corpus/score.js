// node corpus/score.js TREES [--labels DIR] [--tool FILE] [--fix [--least PERCENT]]: scores `audit`, or `fix`, on the labelled repositories.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const {
  values: options,
  positionals: [trees],
} = parseArgs({
  allowPositionals: true,
  options: {
    labels: { type: 'string', default: fileURLToPath(new URL('.', import.meta.url)) },
    tool: { type: 'string' },
    fix: { type: 'boolean' },
    least: { type: 'string', default: '85' },
  },
});
const BLOCKING_RULE = /^(implicit-|fragment-token$)/;
const WEB_FILE = /\.([cm]?[jt]sx?|html?|vue|svelte|ejs|hbs|handlebars)$/;
const bin = resolve(options.tool ?? Object.values(JSON.parse(readFileSync('package.json', 'utf8')).bin)[0]);

const table = (name) =>
  readFileSync(join(options.labels, name), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));
const percent = (part, whole) => (whole ? Math.floor((1000 * part) / whole) / 10 : 0);
const isBundle = (file) => /[^\n]{2000}/.test(readFileSync(file, 'latin1')) && /\.js$/.test(file);
const contents = (root) =>
  readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.name + readFileSync(join(entry.parentPath, entry.name), 'latin1'))
    .sort()
    .join();

function tool(...args) {
  const result = spawnSync(process.execPath, [bin, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`${args.join(' ')} exited ${result.status}: ${result.stderr.trim().split('\n')[0]}`);
  return result.stdout;
}
const audit = (root) => JSON.parse(tool('audit', root, '--format', 'json'));
const repos = table('repos.tsv').map(([repo, , provider]) => ({
  repo,
  provider,
  root: join(trees, repo.replace('/', '+')),
}));

/** The unit is a rule in a file, since people differ on which line of a pattern is the finding. */
function scoreAudit() {
  const sites = table('sites.tsv').filter(([, , , kind]) => kind !== 'not-a-finding');
  const key = ([repo, file, , kind]) => `${kind} ${repo} ${file}`;
  const scored = new Set(sites.map(([, , , kind]) => kind));
  const allowed = new Set(sites.map(key));
  const wanted = new Set(sites.filter(([, , , , note]) => !/borderline/i.test(note)).map(key));
  const doubtful = new Set(
    table('sites.tsv')
      .filter(([, , , kind, note]) => kind === 'not-a-finding' && /borderline/i.test(note))
      .map(([repo, file, line]) => `${repo} ${file}:${line}`),
  );
  const reported = new Set(
    repos.flatMap(({ repo, root }) =>
      audit(root)
        .findings.filter(
          ({ ruleId, file, line }) =>
            scored.has(ruleId) && !doubtful.has(`${repo} ${file}:${line}`) && !isBundle(join(root, file)),
        )
        .map(({ ruleId, file }) => key([repo, file, 0, ruleId])),
    ),
  );
  const missed = [...wanted].filter((site) => !reported.has(site));
  const wrong = [...reported].filter((site) => !allowed.has(site));
  for (const site of missed.sort()) console.log(`missed      ${site}`);
  for (const site of wrong.sort()) console.log(`unlabelled  ${site}`);
  const recall = percent(wanted.size - missed.length, wanted.size);
  const precision = percent(reported.size - wrong.length, reported.size);
  console.log(`recall ${recall}% of ${wanted.size}, precision ${precision}% of ${reported.size}`);
  return recall >= 97 && precision >= 97;
}

/** Counts the Genesys web files that held a labelled implicit-grant site and are clean after `fix`. */
function scoreFix() {
  const sites = table('sites.tsv').filter(
    ([, file, , kind, note]) => BLOCKING_RULE.test(kind) && WEB_FILE.test(file) && !/borderline/i.test(note),
  );
  let total = 0,
    migrated = 0,
    harmed = 0;
  for (const { repo, provider, root } of repos) {
    const copy = mkdtempSync(join(tmpdir(), 'score-'));
    cpSync(root, copy, { recursive: true });
    const before = audit(copy);
    tool('fix', copy);
    const once = contents(copy);
    tool('fix', copy);
    const after = audit(copy);
    const harm = [
      once !== contents(copy) && 'a second fix changed files again',
      after.skipped.length > before.skipped.length && 'a file no longer parses',
      after.findings.some(({ fix }) => fix === 'auto') && 'a finding marked auto is still there',
    ].filter(Boolean);
    if (harm.length) console.log(`harmed      ${repo}: ${harm.join('; ')}`);
    harmed += Math.sign(harm.length);
    const blocks = (report, file) =>
      report.findings.some((finding) => finding.file === file && BLOCKING_RULE.test(finding.ruleId));
    for (const file of new Set(
      provider === 'genesys' ? sites.filter(([name]) => name === repo).map(([, path]) => path) : [],
    )) {
      total += 1;
      if (blocks(before, file) && !blocks(after, file)) migrated += 1;
      else console.log(`left        ${repo} ${file}`);
    }
    rmSync(copy, { recursive: true });
  }
  console.log(
    `migrated ${percent(migrated, total)}% of ${total} Genesys files, harmed ${harmed} of ${repos.length} repositories`,
  );
  return percent(migrated, total) >= Number(options.least) && !harmed;
}

process.exitCode = (options.fix ? scoreFix() : scoreAudit()) ? 0 : 1;
