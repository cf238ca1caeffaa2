import { addTo } from '../../model/collections.js';

/** A string literal, or a name with any qualifiers. */
const OPERAND = String.raw`[@$fr]{0,2}"[^"\n]{0,200}"|[fr]?'[^'\n]{0,200}'|\$?[A-Za-z_]\w{0,80}(?:(?:\.|::|->)\$?\w{1,80}){0,4}`;

const ASSIGNMENT = new RegExp(
  String.raw`\b(\w{1,80})(?:\s{0,9}:\s{0,9}\w{1,20}[?!]?|\s{1,9}string|\s{0,9}\{[ gets;]{1,20}\})?\s{0,40}(?::=|=>?)\s{0,40}(${OPERAND})` +
    String.raw`|\bdefine\(\s{0,9}["'](\w{1,80})["']\s{0,9},\s{0,9}(${OPERAND})`,
  'g',
);

const unqualified = (name: string): string => /\w*$/.exec(name)![0];

const literalOf = (operand: string): string | undefined => /^[@$fr]{0,2}["'](.*)["']$/.exec(operand)?.[1];

/** The strings that a file assigns to names, whatever their scope. */
export class Constants {
  #found?: Map<string, string[]>;

  constructor(readonly code: string) {}

  /** Most files are never asked for a constant. */
  get #operands(): Map<string, string[]> {
    if (this.#found) return this.#found;
    this.#found = new Map();
    for (const [, name, operand, defined, value] of this.code.matchAll(ASSIGNMENT))
      addTo(this.#found, name ?? defined!, operand ?? value!);
    return this.#found;
  }

  /** The strings that an operand may be. The names that it leads through are added to `seen`. */
  valuesOf(operand: string, seen = new Set<string>()): string[] {
    const literal = literalOf(operand);
    if (literal !== undefined) return [literal];
    const name = unqualified(operand);
    if (seen.has(name) || seen.size > 20) return [];
    seen.add(name);
    return (this.#operands.get(name) ?? []).slice(0, 20).flatMap((next) => this.valuesOf(next, seen));
  }

  namesFor(test: RegExp): string[] {
    return [...this.#operands]
      .filter(([, operands]) => operands.some((operand) => test.test(literalOf(operand) ?? '')))
      .map(([name]) => name)
      .slice(0, 20);
  }
}
