import { describe, expect, it } from 'vitest';
import { createSuppressions } from '../../src/config/suppressions.js';

const DIRECTIVE = 'pkce-migrate-disable-next-line';

/** Whether the comments silence weak-random on the line after them. */
const silences = (comments) =>
  createSuppressions()(
    { ruleId: 'weak-random', file: 'app.js', line: comments.split(/\r\n|\r|\n/).length + 1, column: 1 },
    `${comments.replaceAll('§', DIRECTIVE)}\ncode();\n`,
  );

const SYNTAXES = [
  ...['// X', '\t//X', '/* X */', '/** X */', ' * X', '{/* X */}', '# X', '<!-- X -->', '<!--X-->', '//- X'],
  ...['<%# X %>', '<%# X -%>', '<%-- X --%>', '{{! X }}', '{{!-- X --}}', '{{-- X --}}', '{# X #}', '@* X *@'],
  "first('a'); // X",
];

describe('suppression comments', () => {
  it.each(SYNTAXES)('work as %s', (syntax) => {
    expect(silences(syntax.replace('X', "§ weak-random -- it's a demo"))).toBe(true);
    expect(silences(syntax.replace('X', '§ weak-random'))).toBe(true);
    expect(silences(syntax.replace('X', '§ missing-state -- not weak-random'))).toBe(false);
  });

  it.each(['// § missing-state, weak-random -- demo', '// § weak-random\r\n// § missing-state', 'a\r// § weak-random'])(
    'work in a list, in a stack and with any line end: %j',
    (comments) => expect(silences(comments)).toBe(true),
  );

  it.each([
    "const hint = '// § weak-random';",
    'const hint = "a" + `# § weak-random`;',
    '§ weak-random',
    '// do not write § weak-random',
    '// § weak-random\n',
    '// § weak-random\nfirst(); // § missing-state',
  ])('do not apply from %j', (comments) => expect(silences(comments)).toBe(false));

  it('refuse a misspelt or missing rule, with the place', () => {
    expect(() => silences('\n// § weak-randum -- demo')).toThrow(
      'app.js:2: Unknown rule "weak-randum". Did you mean "weak-random"?',
    );
    expect(() => silences('// § -- demo')).toThrow('app.js:1: Name the rule');
  });
});
