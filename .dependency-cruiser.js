// Holds the source to its layers. docs/architecture.md draws them.

/** From the top down. A layer imports only from those before it; folders in one entry do not import each other. */
export const LAYERS = [
  ['src/runtime'],
  ['src/model'],
  ['src/source', 'src/providers'],
  ['src/analysis'],
  ['src/rewrite'],
  ['src/logins'],
  ['rules'],
  ['src/engine', 'src/config'],
  ['src/report', 'src/repos'],
  ['src/audit'],
  ['src/verify', 'src/clients'],
  ['src/fix'],
  ['src/pr'],
  ['src/cli', 'src/eslint', 'src/index.ts'],
];

const within = (folders) => `^(${folders.join('|')})(/|$)`;
const SOURCE = '^(src|rules)/';

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => ({
    name: `layer-of-${folder.replace(/\W/g, '-')}`,
    from: { path: within([folder]) },
    to: { path: SOURCE, pathNot: within([...LAYERS.slice(0, depth).flat(), folder]) },
  })),
);

const rules = [
  ...layerRules,
  {
    name: 'no-cycle',
    // Following a value is mutually recursive: a call's result needs its callee's origins, which need their uses.
    from: { pathNot: '^src/analysis/(origins|properties|text|uses)\\.ts$' },
    // Within one layer, types may name each other, as a project and its files do.
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
  },
  { name: 'outside-every-layer', from: { path: SOURCE, pathNot: within(LAYERS.flat()) }, to: {} },
  { name: 'runtime-has-no-dependency', from: { path: '^src/runtime/' }, to: { pathNot: '^src/runtime/' } },
  {
    name: 'only-the-installer-reads-the-runtime',
    from: { pathNot: '^src/(runtime|rewrite/helper)/' },
    to: { path: '^src/runtime/' },
  },
  {
    name: 'only-the-list-names-a-rule',
    from: { pathNot: '^rules/(all\\.ts|[^/]+/)' },
    to: { path: '^rules/[^/]+/' },
  },
  {
    name: 'rules-stand-alone',
    from: { path: '^rules/([^/]+)/' },
    to: { path: '^rules/[^/]+/', pathNot: '^rules/$1/' },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
