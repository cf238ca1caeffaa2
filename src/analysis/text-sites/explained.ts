// Which signs in a script or a page the analysis has already judged, as a finding or as harmless.
import type { Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import type { Range } from '../../source/positions.js';
import type { Project } from '../../source/project.js';
import { calleeName, isCall, nameOf, nodesOf, parentOf, rangeOf } from '../ast.js';
import { okta } from '../libraries/okta.js';
import { calleesOf } from '../origins.js';
import { entryOf } from '../settings.js';
import { hasLibrary, librarySettingsIn } from '../sites/libraries.js';
import { parametersNamed, valuesOf } from '../sites/parameters.js';
import { requestsIn } from '../sites/requests.js';
import { sdkLoginsIn } from '../sites/sdk.js';
import { lineAfter, textBefore } from './lines.js';
import type { Sign } from './signs.js';

const OWN_LOGIN =
  /(?<![.\w])loginImplicitGrant\s?\([^()]{0,200}\)[^{};\n]{0,80}\{|loginImplicitGrant\s?[:=]\s?(?:async\b|function\b|\()/;
const NAME_OF_SAMPLE = /(?:snippet|example|sample|usage|help|docs?)\w*["']?\s?[:=]\s{0,40}$/i;

const hasOwnLogin = memo((project: Project): boolean =>
  project.textPaths.some(
    (path) => OWN_LOGIN.test(project.text(path)) && !project.text(path).includes('_setValuesFromUrlHash'),
  ),
);

/** A call of the app's own function of that name, whose body is judged where it is. */
export const callsOwnLogin = (project: Project, text: string, { start }: Range): boolean =>
  text.startsWith('loginImplicitGrant', start) &&
  !/(?:client|instance)\??(?:\.|\[["'])$/i.test(textBefore(text, start, 12)) &&
  hasOwnLogin(project);

/** Finds the outermost of the ranges at an offset, in time that does not grow with their number. */
function indexOf<Item extends Range>(items: Item[]): (range: Range) => Item | undefined {
  const outermost: Item[] = [];
  for (const item of items.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (item.end > (outermost.at(-1)?.end ?? 0)) outermost.push(item);
  return ({ start, end }) => {
    let low = 0;
    for (let high = outermost.length; low < high;) {
      const middle = (low + high) >> 1;
      if (outermost[middle]!.end <= start) low = middle + 1;
      else high = middle;
    }
    return outermost[low] && outermost[low]!.start < end ? outermost[low] : undefined;
  };
}

const withNode = (node: Node): Range & { node: Node } => ({ ...rangeOf(node), node });
const isWorkedOut = (values: string[]): boolean => values.some((value) => /^[a-z_][\w +]*$/i.test(value));

const layoutOf = memo((file: SourceFile) => {
  const requests = requestsIn(file).filter(({ responseTypes }) => isWorkedOut(responseTypes));
  const requestAt = indexOf(requests.map(({ place }) => place));
  const parameters = parametersNamed(file, 'response_type').filter((parameter) => isWorkedOut(valuesOf(parameter)));
  const texts = nodesOf(file, 'StringLiteral', 'TemplateElement', 'JSXText', 'RegExpLiteral');
  return {
    scriptAt: indexOf(file.scripts),
    textAt: indexOf(texts.map(withNode)),
    loginAt: indexOf(sdkLoginsIn(file).map(({ node }) => rangeOf(node))),
    typeAt: indexOf<Range>([
      ...[...parameters, ...requests].map(({ place }) => place),
      ...librarySettingsIn(file).map(({ node }) => rangeOf(node)),
      // A form's field is reported at its value, which may come before its name.
      ...file.elements.filter((element) => element.tag === 'input' && requestAt(element)),
    ]),
    settingsAt: indexOf(nodesOf(file, 'ObjectProperty').filter(isHandedToLibrary).map(rangeOf)),
  };
});

function isHandedToLibrary(property: Node): boolean {
  if (!/response_?type|grant|flow/i.test(nameOf(property) ?? '')) return false;
  const call = parentOf(parentOf(property)!);
  const isPassedOn =
    isCall(call) && !/^(freeze|assign|extend|ref|reactive|useState|define\w*)$/.test(calleeName(call) ?? '');
  return isPassedOn && !calleesOf(call).length;
}

/** The whole string around a sign, if a script holds the sign as text. */
function stringAround(file: SourceFile, { start }: Range): Node | undefined {
  const node = layoutOf(file).textAt({ start, end: start + 1 })?.node;
  return node?.type === 'TemplateElement' ? parentOf(node) : node;
}

/** Whether the sign is in a script, and outside its strings. */
export const isCode = (file: SourceFile, sign: Range): boolean =>
  layoutOf(file).scriptAt(sign) !== undefined && !stringAround(file, sign);

function sourceAround(file: SourceFile, sign: Range): string {
  const string = stringAround(file, sign);
  return string
    ? file.text.slice(Math.max(string.start!, sign.start - 20_000), Math.min(string.end!, sign.end + 2000))
    : '';
}

/** Whether a setting goes straight to code that the project does not hold. */
export const isForLibrary = (file: SourceFile, sign: Range): boolean => layoutOf(file).settingsAt(sign) !== undefined;

/** `{ client_id, response_type }` gives a value in a way that only the syntax tree tells from taking one. */
export const shorthandTypesIn = (file: SourceFile): Sign[] =>
  parametersNamed(file, 'response_type')
    .filter(({ node }) => node.type === 'ObjectProperty' && node.shorthand && entryOf(parentOf(node), 'client_id'))
    .map(({ node }) => ({ kind: 'unknown-type', ...rangeOf(node) }));

export function isExplained(file: SourceFile, sign: Sign): boolean {
  const layout = layoutOf(file);
  const string = stringAround(file, sign);
  const isShown =
    string &&
    (/^(JSXText|RegExpLiteral)$/.test(string.type) || NAME_OF_SAMPLE.test(textBefore(file.text, string.start!, 80)));
  if (isShown) return true;
  switch (sign.kind) {
    case 'sdk-login':
      // The analysis has looked at every plain call.
      return (
        layout.loginAt(sign) !== undefined ||
        (isCode(file, sign) && /^\s*(\?\.)?\(/.test(lineAfter(file.text, sign.end)))
      );
    case 'type-setting':
      // For Okta's library the response type only lists the tokens that are wanted, whatever the flow.
      return layout.typeAt(sign) !== undefined || (isCode(file, sign) && hasLibrary(file, okta));
    case 'endpoint':
      return parametersNamed(file, 'response_type').length > 0;
    case 'fragment':
    case 'client':
      return (
        layout.scriptAt(sign) !== undefined &&
        !/location\.hash|authorizedGrantType\W{1,9}TOKEN/.test(sourceAround(file, sign))
      );
    default:
      return [layout.typeAt, layout.loginAt].some((at) => at(sign) !== undefined);
  }
}
