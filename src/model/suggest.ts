import { closest, distance } from 'fastest-levenshtein';

const LONGEST_NAME = 60;

/** The choice that `text` is a slip for, if any is. */
export function closeTo(text: string, choices: readonly string[]): string | undefined {
  const typed = text.slice(0, LONGEST_NAME).toLowerCase();
  const nearest = closest(typed, choices);
  return distance(typed, nearest.toLowerCase()) <= Math.max(2, nearest.length / 3) ? nearest : undefined;
}

/** A sentence that names the choice that was probably meant, or all of them when none is close. */
export function suggestion(text: string, choices: readonly string[]): string {
  const typed = text.slice(0, LONGEST_NAME).toLowerCase();
  const nearest = closeTo(typed, choices);
  const containing = choices.filter((choice) => typed.length > 2 && choice.toLowerCase().includes(typed));
  const meant = nearest ? [nearest] : containing;
  return meant.length > 0 ? `Did you mean "${meant.join('" or "')}"?` : `Use one of: ${choices.join(', ')}.`;
}

/** What the user typed, safe to show in an error. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text).replace(/\p{C}/gu, '?');
