// The rules of one .gitignore.
import ignore, { type Ignore } from 'ignore';

/** What is not plain text in a pattern. An escape goes too, as does all from a bracket to the last closing one. */
const WILDCARD = /\\.?|\[.*\]|[*?/[\s]/;

/** Text that a path must hold for this rule to match it, or a folder above it. */
const clueOf = (rule: string): string =>
  rule
    .replace(/^!/, '')
    .split(WILDCARD)
    .reduce((longest, part) => (part.length > longest.length ? part : longest));

/** Templates have hundreds of rules, and compiling and trying them all takes longer than listing the files. */
export class IgnoreRules {
  readonly #rules: { rule: string; clue: string }[];
  readonly #anyClue: RegExp;
  readonly #matchers = new Map<string, Ignore>();

  constructor(readonly text: string) {
    const lines = text.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith('#'));
    this.#rules = lines.map((rule) => ({ rule, clue: clueOf(rule) }));
    this.#anyClue = new RegExp(this.#rules.map(({ clue }) => clue.replace(/[$()+.\]^{|}]/g, '\\$&')).join('|'));
  }

  /** True if the path is ignored, false if a rule brings it back, and undefined if no rule speaks of it. */
  ignores(path: string): boolean | undefined {
    if (!this.#anyClue.test(path)) return undefined;
    const rules = this.#rules.filter(({ clue }) => path.includes(clue)).map(({ rule }) => rule);
    const key = rules.join('\n');
    if (!this.#matchers.has(key))
      this.#matchers.set(key, ignore({ ignorecase: false, allowRelativePaths: true }).add(rules));
    const { ignored, unignored } = this.#matchers.get(key)!.test(path);
    return ignored || unignored ? ignored : undefined;
  }
}
