import { basename } from 'node:path';
import type { WrittenHelper } from '../../fix/helper.js';
import { terminalText } from '../../report/escape.js';
import { defineCommand } from '../command.js';

const FORMS = ['typescript', 'module', 'commonjs', 'classic'] as const;

function usageOf({ path, form }: WrittenHelper): string[] {
  const name = basename(path);
  if (form === 'classic') {
    return [
      'Load it first on each page that signs in or that the login returns to:',
      `  <script src="${name}"></script>`,
      'Its functions are then globals:',
    ];
  }
  const specifier = `'./${name.replace(/\.ts$/, '')}'`;
  return [
    "Make this the first line of the app's entry, with the path from there:",
    form === 'commonjs' ? `  require(${specifier});` : `  import ${specifier};`,
    'Then import what the login needs:',
  ];
}

export const helperCommand = defineCommand({
  usage: 'helper [folder]',
  description: 'Write the runtime helper, to migrate a login by hand',
  examples: [['helper src/auth', 'Write the helper into src/auth']],
  options: (parser) =>
    parser
      .positional('folder', { type: 'string', default: '.', describe: 'Where the file goes (default: .)' })
      .option('form', { choices: FORMS, describe: `${FORMS.join(', ')} (default: as the code there)` }),
  async run({ folder, form }) {
    const { writeHelper } = await import('../../fix/helper.js');
    const helper = await writeHelper(folder, { form });
    const lines = [
      helper.isChanged ? `Wrote ${helper.path}.` : `${helper.path} is up to date.`,
      '',
      ...usageOf(helper),
      ...helper.names
        .join(', ')
        .match(/\S.{0,75}(?= |$)/g)!
        .map((line) => `  ${line}`),
    ];
    process.stdout.write(`${lines.map(terminalText).join('\n')}\n`);
    return 0;
  },
});
