import { defineCommand } from '../command.js';

export const explainCommand = defineCommand({
  usage: 'explain [rule]',
  description: "Print a rule's page, or list the rules",
  examples: [['explain implicit-request', 'Why it matters, and how to mend it']],
  options: (parser) => parser.positional('rule', { type: 'string', describe: 'A rule id, such as implicit-request' }),
  async run({ rule }) {
    const [{ explanation, ruleList }, { colorsFor }, { parseRuleId }] = await Promise.all([
      import('../../report/explain.js'),
      import('../../report/colors.js'),
      import('../../../rules/catalog.js'),
    ]);
    const colors = colorsFor(process.stdout);
    process.stdout.write(rule === undefined ? ruleList(colors) : explanation(parseRuleId(rule), colors));
    return 0;
  },
});
