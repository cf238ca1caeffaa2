import type { RuleId } from '../../model/findings.js';
import type { Place } from '../ast.js';
import type { SignKind } from './signs.js';

/** A finding that comes from searching text, not from parsing it. */
export interface TextSite {
  ruleId: RuleId;
  place: Place;
  message: string;
  advice: string;
  provider?: string;
  sign?: SignKind;
  /** The text that `fix` may put in the place's stead. */
  replacement?: string;
}
