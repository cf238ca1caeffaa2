import type { RuleId } from '../../model/findings.js';
import type { Place } from '../ast.js';

/** A finding in a file that is searched as text, not parsed. */
export interface TextSite {
  ruleId: RuleId;
  place: Place;
  message: string;
  advice: string;
  provider?: string;
  /** The text that `fix` may put in the place's stead. */
  replacement?: string;
}
