// Which folder may import which. `npm run lint` checks it, and docs/architecture.md explains the order.

/** The parts of server/. Each may import only those before it. */
const SERVER_PARTS = [
  'base/',
  'http/',
  'cache/',
  'settings/',
  'wordpress/',
  'sites/',
  'words/',
  'images/',
  'core-resolver/',
  'redis/',
  'cdn/',
  'purge/',
  'forms/',
  'editors/',
  'relay/',
  'pages/',
  'operations/',
  'workers/',
  'export-job/',
  'site-parts\\.ts$',
  'platen\\.ts$',
]

/** Nitro or a module loads these by their paths. */
const SERVER_ENTRIES = ['api/', 'routes/', 'plugins/', 'utils/', 'runtime/', 'export/']

/** The other parts know these only by the interfaces in server/cache/. */
const SERVER_TIERS = ['redis/', 'cdn/']

/** What each other folder may import, besides itself. */
const FOLDERS = {
  'shared/': [],
  'stores/': ['shared/'],
  'composables/': ['shared/', 'stores/'],
  '(app/|components/|layouts/|pages/|plugins/|(app|error)\\.vue$)': ['shared/', 'stores/', 'composables/'],
  'server/': ['shared/'],
  'modules/': ['shared/', 'server/'],
  'cli/': ['shared/', 'server/'],
  'bin/': ['cli/'],
  'scripts/': ['shared/', 'server/', 'cli/'],
}

const inServer = parts => `^server/(${parts.join('|')})`
const nameOf = pattern => pattern.match(/[\w-]+/)[0]
const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to })

export default {
  forbidden: [
    rule('no-circular', 'Move what both files need into a third, or pass it in.', {}, { circular: true }),

    // An import that cannot be followed would escape every other rule.
    rule('no-unresolved', 'The file does not exist.', {}, { couldNotResolve: true, path: '^[.~@][~@.]?/' }),

    ...Object.entries(FOLDERS).map(([folder, allowed]) => rule(
      `folder-${nameOf(folder)}`,
      `It may import only ${['its own files', ...allowed].join(', ')}.`,
      { path: `^${folder}` },
      { dependencyTypes: ['local', 'aliased'], pathNot: [folder, ...allowed, 'node_modules/'].map(path => `^${path}`) },
    )),

    ...SERVER_PARTS.map((part, at) => rule(
      `server-${nameOf(part)}`,
      'A part of server/ may import only those before it in SERVER_PARTS. Move the shared code, or pass it in.',
      { path: inServer([part]) },
      { path: '^server/', pathNot: inServer(SERVER_PARTS.slice(0, at + 1)) },
    )),

    ...SERVER_ENTRIES.map(entry => rule(
      `entry-${nameOf(entry)}`,
      'Nothing imports an entry. Move the shared code into one of SERVER_PARTS.',
      { pathNot: inServer([entry]) },
      { path: inServer([entry]) },
    )),

    ...SERVER_TIERS.map(tier => rule(
      `tier-${nameOf(tier)}`,
      'Only server/platen.ts imports a tier. Use its interface in server/cache/.',
      { path: '^server/', pathNot: inServer([tier, 'platen\\.ts$']) },
      { path: inServer([tier]) },
    )),

    rule(
      'server-unlisted',
      'Put the file into a folder of SERVER_PARTS or SERVER_ENTRIES, or give its folder a place there.',
      { path: '^server/', pathNot: inServer([...SERVER_PARTS, ...SERVER_ENTRIES]) },
      {},
    ),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '(^|/)\\.(nuxt|output)/' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
}
