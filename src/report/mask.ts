interface SecretPattern {
  /** Two groups: what leads up to the secret, and the secret. */
  pattern: RegExp;
  isHarmless?: (value: string, textBefore: string, textAfter: string) => boolean;
}

// Every repeat is bounded or consumes what it scans, so that a long line costs linear time.
const NAME = String.raw`(?:(?:secret|passw(?:or)?d|passphrase|api[_-]?key|private[_-]?key)[\w-]{0,20}|(?:token|verifier|pwd|credentials?|access[_-]?key)(?:[_-]?(?:value|string|dev|test|prod|\d))?)`;
/** May cross a line end, and so the marker of a diff line. */
const GAP = String.raw`[ \t]{0,80}(?:\r?\n[+-]?[ \t]{0,80})?`;
const QUOTE = String.raw`\\?["'\x60]`;
const TYPE = String.raw`(?::? ?string\??)?`;
const ASSIGNED = String.raw`(?:${QUOTE})?[\])]?${TYPE}${GAP}(?::=|=>|[!=]?={1,2}|:|\|\|=?|\?\?=?)${GAP}\{?`;
const AS_ARGUMENT = String.raw`${QUOTE},${GAP}`;
const AS_ATTRIBUTE = String.raw`${QUOTE}[^<>()}]{0,120}?\b(?:value|content|default)["']?${GAP}[=:]${GAP}`;
/** In `'token=' + value`, the quote ends a string and starts none. */
const CLOSING_QUOTE = String.raw`(?<=${QUOTE}[\w #?&/:=.%-]{0,120}\w ?[:=] ?)${QUOTE}(?:[\s),;\]+.]|$)`;
const LITERAL = String.raw`(?<=")(?:[^"\\\r\n]|\\[^\r\n]){1,4000}|(?<=')(?:[^'\\\r\n]|\\[^\r\n]){1,4000}|(?<=\x60)[^\x60\r\n]+`;

const OAUTH_WORD =
  /^(?:(?:access|id|refresh)[_-]?token|token|code|bearer ?|basic ?|client_(?:id|secret)|string|undefined|null|true|false|include|omit|same-origin)$/i;
const PLACEHOLDER = /^(?:bearer |basic )?(?:\$\{[^}]*\}|\{\{[^}]*\}\}|<[%?].*[%?]>)$/i;
const IDENTIFIER_PATH = /^[A-Za-z_$][A-Za-z_$.?!]*$/;
const PUBLIC_ID_BEFORE = /(?:(?:client|app|application|tenant)[\w-]{0,12}ids?(?:: ?string)?|client)\W{1,12}$/i;
/** A build puts a hash in a file's name. */
const BUILT_FILE_AFTER = /^\.(?:[cm]?js|css)\b/;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

const holdsNoValue = (value: string): boolean => OAUTH_WORD.test(value) || PLACEHOLDER.test(value);
const share = (text: string, pattern: RegExp): number => 1 - text.replace(pattern, '').length / text.length;

/** Tells a generated key from a long name, a path, an alphabet or a UUID. */
function looksGenerated(value: string): boolean {
  const text = value.replace(UUID, '');
  if (text.length < 32 || /abcdefg|0123456789/i.test(text)) return false;
  if (/(?:^|[^\da-f])[\da-f]{32}/i.test(text)) return true;
  return share(text, /[A-Z]/g) > 0.15 && share(text, /[a-z]/g) > 0.15 && share(text, /[a-z]{3,}|[A-Z]{6,}/g) < 0.5;
}

function holdsGeneratedKey(value: string, textBefore: string): boolean {
  const isIntegrityHash = /^sha\d{3}-/.test(value);
  const isUrlPath = /\/\/[\w.-]+\.$/.test(textBefore);
  return !isIntegrityHash && (isUrlPath ? value.split('/') : [value]).some(looksGenerated);
}

const after = (lead: string, secret: string): RegExp => new RegExp(`(${lead})(${secret})`, 'gim');
const literalAfter = (lead: string): SecretPattern => ({
  pattern: after(`${lead}(?!${CLOSING_QUOTE})[@brf]?${QUOTE}`, LITERAL),
  isHarmless: holdsNoValue,
});

const PATTERNS: SecretPattern[] = [
  { pattern: /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----)((?:[\w\s+/=\\"'`,:]|-(?!----)){1,20000})/g },
  literalAfter(`${NAME}(?:${ASSIGNED}|${AS_ATTRIBUTE})`),
  literalAfter(String.raw`[(\[]${GAP}${QUOTE}[\w.:-]{0,40}?${NAME}${AS_ARGUMENT}`),
  literalAfter(String.raw`\b(?:set|with|\.)\w{0,20}?(?<!get\w{0,20})${NAME}\(${GAP}`),
  literalAfter(String.raw`(?:ClientCredentials\w{0,10}|BasicAuth\w{0,10})\([^,()]{1,120},${GAP}`),
  { pattern: after(String.raw`btoa\([^()\r\n]{0,120}?:(?:["'] ?\+ ?["'])?`, String.raw`[\w~.-]{4,}`) },
  // A query or form parameter, or a command-line flag.
  { pattern: after(String.raw`(?:[?&#"'\x60]|--)[\w-]{0,40}?${NAME}=`, String.raw`[\w%~-][^\s&"'\x60<>]*`) },
  // A line of a .env, properties or YAML file, also when commented out.
  { pattern: after(String.raw`^[\w \t#/+.-]{0,60}?${NAME}=`, String.raw`(?![\w$.]{1,80}[(;[])[^\s"'\x60][^\r\n]*`) },
  {
    pattern: after(
      String.raw`${NAME}[ \t]{0,40}[:=][ \t]{1,40}`,
      String.raw`[^\s"'\x60(){}[\];,]{4,200}(?=[ \t]{0,40}$)`,
    ),
    isHarmless: (value) => IDENTIFIER_PATH.test(value),
  },
  { pattern: after(String.raw`<[\w:-]{0,40}?${NAME}>`, String.raw`[^<\s]+`), isHarmless: holdsNoValue },
  { pattern: /(\b(?:bearer|basic) )([\w.~+/=-]{8,})/gi, isHarmless: (value) => /^[A-Z]?[a-z]{1,14}\.?$/.test(value) },
  { pattern: /(:\/\/[^\s/:@"'`]{0,100}:)([^\s/@"'`]{1,200}(?=@))/g, isHarmless: holdsNoValue },
  { pattern: /((?<![\w-]))(eyJ[\w-]{8,}\.[\w.-]{8,})/g },
  {
    pattern:
      /(\b(?:gh[opsur]_|github_pat_|glpat-|xox[a-z]-|[sr]k_(?:live|test)_|GOCSPX-|AKIA|AIza|ya29\.))([\w-]{12,})/g,
  },
  {
    pattern: /((?<![\w+/~-]))([\w+/~-]{32,4000})/g,
    isHarmless: (value, textBefore, textAfter) =>
      !holdsGeneratedKey(value, textBefore) || PUBLIC_ID_BEFORE.test(textBefore) || BUILT_FILE_AFTER.test(textAfter),
  },
];

const SECRET_FROM_VARIABLE = new RegExp(
  String.raw`(?:secret|password)(?:${ASSIGNED}|${AS_ARGUMENT}|=${QUOTE} ?\+ ?|=\$\{)(?:encodeURIComponent\()?(?:[\w$]{1,40}\.){0,3}([\w$]{1,40})(?![\w$(.{])`,
  'gi',
);
const ASSIGNED_LITERAL = after(String.raw`(?<![\w$])[\w$]{1,40}${ASSIGNED}(?!${CLOSING_QUOTE})${QUOTE}`, LITERAL);

/** In `client_secret: s`, the value of `s` is a secret, whatever its name. */
function aliasPatterns(text: string): SecretPattern[] {
  const aliases = new Set(Array.from(text.matchAll(SECRET_FROM_VARIABLE), ([, name]) => name));
  const isHarmless: SecretPattern['isHarmless'] = (value, textBefore) =>
    holdsNoValue(value) || !aliases.has(/([\w$]+)(?:: ?string)?\W*$/.exec(textBefore)?.[1]);
  return aliases.size > 0 ? [{ pattern: ASSIGNED_LITERAL, isHarmless }] : [];
}

/** A line that starts with + or - keeps that character, since it may be a line of a diff. */
function stars(secret: string, startsLine: boolean): string {
  return secret.replace(/[^\r\n]/g, (character, at: number) => {
    const isFirst = at === 0 ? startsLine : secret[at - 1] === '\n';
    return isFirst && '+- '.includes(character) ? character : '*';
  });
}

export const holdsPrivateKey = (text: string): boolean => text.includes('PRIVATE KEY-----');

function masked(text: string, { pattern, isHarmless }: SecretPattern): string {
  return text.replace(pattern, (match, lead: string, secret: string, at: number) => {
    const start = at + lead.length;
    const end = at + match.length;
    if (isHarmless?.(secret, text.slice(Math.max(0, start - 60), start), text.slice(end, end + 5))) return match;
    return lead + stars(secret, start === 0 || text[start - 1] === '\n');
  });
}

/** Masks parts of a file, whose other parts may tell which of its names hold secrets. */
export function maskerFor(file: string): (part: string) => string {
  const patterns = [...PATTERNS, ...aliasPatterns(file)];
  return (part) => patterns.reduce(masked, part);
}

/**
 * Replaces each character of a secret, token or password with `*`, so that lines and columns stay true.
 * Client ids are public and stay.
 */
export const maskSecrets = (text: string): string => maskerFor(text)(text);
