// The launch parameters that Genesys Cloud would put in a widget's address, going by the names that the app reads.

/** Stands for the page's own address, which is known only once the app is served. */
const OWN_ADDRESS = '\0';

/** By a parameter's name in lower case, without separators or a prefix such as `gc_`. */
const VALUES: [name: RegExp, value: string][] = [
  [/^(env|environment|region)$/, 'mypurecloud.com'],
  [/^hostorigin$/, 'https://apps.mypurecloud.com'],
  [/^targetenv$/, 'prod'],
  [/^(lang|langtag|language|locale)$/, 'en-us'],
  [/^(conversation|interaction)id$/, 'c0000000-0000-4000-8000-000000000001'],
  [/^(oauth)?clientid$/, 'c0000000-0000-4000-8000-000000000002'],
  [/^redirectur[il]$/, OWN_ADDRESS],
];
const ANY_OTHER_ID = 'c0000000-0000-4000-8000-000000000003';

const READS_QUERY = /location\.search|searchParams|QueryParam|\.query\b|location\.href/i;
/** A name that is surely looked up: `params.get('name')`, `getParameterByName('name')`. */
const LOOKUP =
  /(?:(?:param|quer|search)\w{0,20}(?:\([^()]{0,60}\))?\.(?:get|has)|\bget\w{0,20}(?:param|query)\w{0,20})\(\s?['"`](\w{1,40})['"`]/gi;
/** A name that may be: any quoted word, a key in a pattern, or a property of a parsed query. */
const MENTION = /['"`](\w{3,40})=?['"`]|[?&\]](\w{3,40})=[(['"`]|(?:param|quer)\w{0,20}\.(\w{3,40})/gi;
/** The login request has parameters of these names too. */
const PROTOCOL_NAME = /^(client_id|redirect_uri)$/;

function valueOf(name: string): string | undefined {
  const plain = name
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/^[gp]c/, '');
  return VALUES.find(([pattern]) => pattern.test(plain))?.[1];
}

/** `texts` are the sources of one page. */
export function launchParameters(texts: string[]): Record<string, string> {
  if (!texts.some((text) => READS_QUERY.test(text))) return {};
  const namesOf = (pattern: RegExp): string[] =>
    texts.flatMap((text) => Array.from(text.matchAll(pattern), ([, ...groups]) => groups.find(Boolean)!));
  const parameters = [
    ...namesOf(MENTION).map((name) => [name, PROTOCOL_NAME.test(name) ? undefined : valueOf(name)]),
    ...namesOf(LOOKUP).map((name) => [
      name,
      valueOf(name) ?? (/[a-z](Id|ID|_id)$/.test(name) ? ANY_OTHER_ID : undefined),
    ]),
  ];
  return Object.fromEntries(parameters.filter(([, value]) => value !== undefined));
}

/** An address that has a query already is the user's own choice, and stays as it is. */
export function withLaunchParameters(start: URL, parameters: Record<string, string>): URL {
  const launched = new URL(start);
  if (start.search) return launched;
  for (const [name, value] of Object.entries(parameters)) {
    // Genesys Cloud puts values in as they are, and many widgets do not decode them.
    launched.search += `${launched.search && '&'}${name}=${value === OWN_ADDRESS ? start.origin + start.pathname : value}`;
  }
  return launched;
}
