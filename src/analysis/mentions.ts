const isInName = (letter = ''): boolean => /[\w$]/.test(letter);

/** Whether the text has the name as a whole word. */
export function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0 && at < text.length; at = text.indexOf(name, at + 1))
    if (!isInName(text[at - 1]) && !isInName(text[at + name.length])) return true;
  return false;
}

/** The names of scripts, pages and data files that the text holds, without their folders. */
export const fileNamesIn = (text: string): string[] =>
  text.match(/(?<![\w.-])[\w.-]{1,100}\.(?:[cm]?[jt]sx?|html?|json[c5]?|ya?ml)\b/g) ?? [];
