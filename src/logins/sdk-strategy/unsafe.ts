import type { Node } from '@babel/types';
import { decline } from '../../rewrite/decline.js';

export function unsafe(reason: string, at?: Node): never {
  decline(`loginPKCEGrant is not safe here: ${reason}. Run fix without --strategy sdk`, at);
}
