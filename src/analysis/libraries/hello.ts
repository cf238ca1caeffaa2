// https://adodson.com/hello.js/
import { isImplicitType } from '../../providers/response-type.js';
import { pathOf } from '../ast.js';
import { byDefault, callsTo, entriesNamed, textsOfEntry } from '../settings.js';
import type { Library } from './library.js';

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
        .filter(({ callee }) => pathOf(callee) === 'hello.init')
        .slice(0, 1),
    );
  },
};
