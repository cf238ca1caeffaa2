import { addTo } from '../../model/collections.js';

/** A string literal, or a name with any qualifiers. */
export const OPERAND = String.raw`[@$fr]{0,2}"[^"\n]{0,200}"|[fr]?'[^'\n]{0,200}'|\$?[A-Za-z_]\w{0,80}(?:(?:\.|::|->)\$?\w{1,80}){0,4}`;

const ASSIGNMENT = new RegExp(
  String.raw`\b(\w{1,80})(?:\s{0,9}:\s{0,9}\w{1,20}[?!]?|\s{1,9}string|\s{0,9}\{[ gets;]{1,20}\})?\s{0,40}(?::=|=>?)\s{0,40}(${OPERAND})` +
    String.raw`|\bdefine\(\s{0,9}["'](\w{1,80})["']\s{0,9},\s{0,9}(${OPERAND})`,
  'g',
);

export const unqualified = (name: string): string => /\w*$/.exec(name)![0];

const literalOf = (operand: string): string | undefined => /^[@$fr]{0,2}["'](.*)["']$/.exec(operand)?.[1];

/** The strings that a file assigns to names, whatever their scope. */
export class Constants {
  readonly #operands = new Map<string, string[]>();

  constructor(code: string) {
    for (const [, name, operand, defined, value] of code.matchAll(ASSIGNMENT))
      addTo(this.#operands, name ?? defined!, operand ?? value!);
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
