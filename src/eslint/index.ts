import type { ESLint, Linter, Rule } from 'eslint';
import { resolve } from 'node:path';
import { RULES, RULE_IDS } from '../../rules/catalog.js';
import type { RuleId } from '../model/findings.js';
import { VERSION } from '../model/package.js';
import { problemsIn, type Problem } from './problems.js';

const NAME = 'pkce-migrate';

/** ESLint gives all the rules of one run over a file the same source object, so they share one scan. */
const unreported = new WeakMap<object, Problem[]>();

function takeProblems({ sourceCode, cwd, filename }: Rule.RuleContext, ruleId: RuleId): Problem[] {
  // Text with no file name comes as <text> or <input>.
  const file = resolve(cwd, filename.replace(/^<(\w+)>$/, '<$1>.js'));
  const problems = unreported.get(sourceCode) ?? problemsIn(file, sourceCode.text);
  const namingARule = problems.filter((problem) => problem.ruleId !== undefined);
  unreported.set(sourceCode, namingARule);
  return problems.filter((problem) => (problem.ruleId ?? ruleId) === ruleId);
}

const ruleFor = (id: RuleId): Rule.RuleModule => ({
  meta: {
    type: 'problem',
    docs: { description: RULES[id].title },
    schema: [],
    // Passed as data, so that braces in quoted code are not taken for placeholders.
    messages: { finding: '{{ message }}' },
  },
  create(context) {
    for (const { loc, message } of takeProblems(context, id)) {
      context.report({ loc, messageId: 'finding', data: { message } });
    }
    return {};
  },
});

const recommended: Linter.Config = {
  name: `${NAME}/recommended`,
  rules: Object.fromEntries(RULE_IDS.map((id) => [`${NAME}/${id}`, RULES[id].severity === 'error' ? 'error' : 'warn'])),
};

const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name: NAME, version: VERSION },
  rules: Object.fromEntries(RULE_IDS.map((id) => [id, ruleFor(id)])),
  configs: { recommended },
};
recommended.plugins = { [NAME]: plugin };

export default plugin;
