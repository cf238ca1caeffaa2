// https://adodson.com/hello.js/
import { isImplicitType } from '../../providers/response-type.js';
import { nameOf, pathOf, type Call } from '../ast.js';
import { byDefault, callsTo, configsPassedTo, entriesNamed, entriesOf, textsOfEntry } from '../settings.js';
import type { Library } from './library.js';

/** The modules of these networks ask for a code, which a proxy exchanges. */
const ASKS_FOR_CODE = /^(box|github|linkedin|vimeo)$/;

function asksOnlyForCodes(init: Call): boolean {
  const networks = configsPassedTo(init).flatMap(entriesOf);
  return networks.length > 0 && networks.every((network) => ASKS_FOR_CODE.test(nameOf(network) ?? ''));
}

export const hello: Library = {
  name: 'hello.js',
  packages: /hellojs|\bhello(?:\.all)?(?:\.min)?\.js|\bhello\.init\(/,
  mention: /\bhello\.init\(/,
  advice: 'there is no PKCE in hello.js; move to a library that has, such as oidc-client-ts',
  selectionsIn(file) {
    if (!/\bhello(\.init|\.login)?\(/.test(file.text)) return [];
    const types = entriesNamed(file, 'response_type');
    if (types.length) return types.filter(({ node }) => textsOfEntry(node).some(isImplicitType));
    return byDefault(
      callsTo(file, 'init')
        .filter((call) => pathOf(call.callee) === 'hello.init' && !asksOnlyForCodes(call))
        .slice(0, 1),
    );
  },
};
