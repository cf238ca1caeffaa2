// Where the fragment goes from a method or a call.
import type { Node } from '@babel/types';
import {
  assignmentTo,
  calleeName,
  callOf,
  isFunction,
  nameOf,
  pathOf,
  receiverOf,
  type Call,
  type Member,
} from '../ast.js';
import { calleesOf } from '../origins.js';
import { helperCalledBy } from '../sites/helper-calls.js';
import { isLogCall } from '../sites/url-trace.js';
import { constantOf } from '../text.js';
import { stepForward } from '../uses.js';
import { changed, end, handedOver, NAMES_A_DESTINATION, parsed, visited, type Carrier, type Next } from './carrier.js';
import { formAfterCut, formOfParameter } from './forms.js';

const KEEPS_TEXT = /^(String|decodeURI(Component)?|unescape|encodeURI)$/;
const KEEPS_RECEIVER = /^(toString|toJSON|valueOf|trim\w*|to(Lower|Upper)Case|concat)$/;
const CUTS = /^(slice|substr|substring|replace|replaceAll|split|pop|shift|at|join)$/;
const KEEPS_PAIRS = /^(entries|map|flatMap|filter|reduce|concat|sort|slice)$/;
const NAVIGATES =
  /(^|\.)(navigate(ByUrl|To)?|goto|(\$?router|history)\.(push|replace)|location\.(go|replaceState)|\$location\.(url|hash))$/i;
const REQUESTS = /^(open|fetch|ajax|axios|get|getJSON|post|load|sendBeacon|WebSocket|EventSource)$/;
const SIGNS_IN_OR_OUT = /^(log(in|out)|sign_?(in|out)|authori[sz]e|redirect)|WithPkce$/i;
const REPORTS =
  /^(ga|gtag|fbq|alert|prompt|text|html|val|attr|writeText|share|set|append|Error)$|^(track|page|capture|report|log|setCustom)|(analytics|dataLayer|_[gp]aq)\.\w+$/i;

function throughObject(carrier: Carrier, member: Member): Next {
  const name = nameOf(member);
  if (name === 'hash') return changed(carrier, member, { form: 'hash', isFragment: true });
  if (name === undefined) return end(carrier, 'look');
  if (/^(href|toString|toJSON)$/.test(name)) return changed(carrier, callOf(member) ?? member);
  return carrier.form === 'query' && name.startsWith('search') ? end(carrier, 'parse') : [];
}

export function throughMember(carrier: Carrier, member: Member): Next {
  const [name = '', call] = [nameOf(member), callOf(member)];
  if (assignmentTo(member)) return [];
  if (/^(value|current)$/.test(name)) return [{ ...carrier, node: member }];
  if (carrier.isObject) return throughObject(carrier, member);
  if (carrier.form === 'pairs') {
    if (call && /^(toString|join)$/.test(name)) return changed(carrier, call, { form: 'text' });
    return call && KEEPS_PAIRS.test(name) ? changed(carrier, call) : end(carrier, 'parse');
  }
  if (!call) return member.computed ? changed(carrier, member) : end(carrier, 'look');
  if (KEEPS_RECEIVER.test(name)) return changed(carrier, call);
  if (!CUTS.test(name)) return end(carrier, 'look');
  if (call.arguments.some(isFunction)) return parsed(carrier, call);
  const cut = formAfterCut(carrier, call);
  if (!cut) return [];
  if (cut.form === 'pairs') return parsed(carrier, cut.node);
  // The position may come from another read of the address, and both must then see the same text.
  const [start] = call.arguments;
  const isCutAtFoundPosition = /^s(lice|ubstr)/.test(name) && start && start.type !== 'NumericLiteral';
  return [...(isCutAtFoundPosition ? end(carrier, 'look') : []), ...changed(carrier, cut.node, cut)];
}

function intoUnknownCall(carrier: Carrier, call: Call): Next {
  const [name = '', path = ''] = [calleeName(call), pathOf(call.callee)];
  const isFirst = call.arguments[0] === carrier.node;
  if (SIGNS_IN_OR_OUT.test(name)) return visited(carrier, 'quote');
  if (NAVIGATES.test(path)) return visited(name === 'hash' ? { ...carrier, form: 'hash' } : carrier, 'route');
  if (isFirst && REQUESTS.test(name) && (!carrier.isFragment || /^(link|inside|query)$/.test(carrier.form)))
    return visited(carrier, 'quote');
  const parameter = /^(set|append)$/.test(name) && !isFirst ? constantOf(call.arguments[0]) : undefined;
  if (parameter && (NAMES_A_DESTINATION.test(parameter) || /(params|query)\.\w+$/i.test(path)))
    return end(carrier, formOfParameter(`${parameter}=`) === 'query' ? 'query' : 'quote');
  if (REPORTS.test(name) || REPORTS.test(path)) return handedOver(carrier);
  if (/^(exec|test)$/.test(name)) return end(carrier, 'look');
  const result = changed(carrier, call, { form: name === 'stringify' ? 'text' : 'pairs' });
  return [...end(carrier, /^(URLSearchParams|parse\w*|deparam)$/.test(name) ? 'parse' : 'look'), ...result];
}

export function throughCall(carrier: Carrier, call: Call): Next {
  const name = calleeName(call) ?? '';
  const index = (call.arguments as Node[]).indexOf(carrier.node);
  const helper = helperCalledBy(call);
  if (isLogCall(call) || helper?.endsWith('LoginReply')) return [];
  if (helper) return end(carrier, 'quote');
  if (/^(push|replace)State$/.test(name) && /history$/i.test(pathOf(receiverOf(call)) ?? ''))
    return index === 2 ? visited(carrier, 'route') : end(carrier, 'quote');
  if (KEEPS_TEXT.test(name)) return changed(carrier, call);
  // A URL takes no fragment from its base.
  if (name === 'URL') return index ? [] : changed(carrier, call, { isObject: true });
  const inside = stepForward(carrier);
  if (!inside) return calleesOf(call).length ? end(carrier, 'look') : intoUnknownCall(carrier, call);
  return inside.map((value) => ({ ...carrier, ...value, entry: carrier.entry ?? carrier.node }));
}
