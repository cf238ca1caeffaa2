// A value that holds the fragment on its way through the code, and the ways in which that way can end.
import type { Node } from '@babel/types';
import { type Value } from '../origins.js';
import { type Shape } from './forms.js';

/**
 * What becomes of the fragment.
 * `look`: it is tested, shown, or given to code that is not understood. `parse`: it is cut into its pairs.
 * `load` and `route`: it is the fragment of the page's next address, with a page load or without.
 * `link`: it is the fragment of a link, a frame or a new window. `query`: it goes into the query of a URL.
 * `quote`: it is passed on as a mere address, such as a redirect URI. `lost`: the trace gave up.
 */
export type Fate = 'look' | 'parse' | 'load' | 'route' | 'link' | 'query' | 'quote' | 'lost';

export interface End extends Shape {
  fate: Fate;
  /** The expression that holds the fragment at that point. */
  node: Node;
}

/** `entry` is the argument by which the value, unchanged since, came into a function that others may call too. */
export type Carrier = Value & Shape & { entry?: Node };
export type Next = (Carrier | End)[];

export const NAMES_A_DESTINATION = /redirect|return|callback|referr?er|^(state|next|from|to)$/i;

export const end = ({ node, form, isFragment }: Carrier, fate: Fate, at = node): End[] => [
  { fate, node: at.type === 'JSXExpressionContainer' ? at.expression : at, form, isFragment },
];
export const changed = (from: Carrier, node: Node, shape?: Partial<Shape>): Carrier[] => [
  { ...from, node, entry: undefined, isObject: false, ...shape },
];
export const parsed = (from: Carrier, node: Node): Next => [
  ...end(from, 'parse'),
  ...changed(from, node, { form: 'pairs' }),
];

/** The whole address is handed about for many reasons, but the fragment alone only to be read. */
export const handedOver = (carrier: Carrier): End[] => end(carrier, carrier.isFragment ? 'look' : 'quote');

/** The value is, or is part of, an address that the browser goes to. */
export function visited(carrier: Carrier, fate: 'load' | 'route' | 'link' | 'quote'): End[] {
  if (carrier.form === 'query') return end(carrier, 'query');
  const keepsFragment = /^(page|link|hash)$/.test(carrier.form);
  return keepsFragment ? end(carrier, fate, carrier.entry) : end(carrier, 'quote');
}

/** An address is never empty, so a test of it says nothing of the fragment. */
export const tested = (carrier: Carrier): End[] => (carrier.isFragment ? end(carrier, 'look') : []);
