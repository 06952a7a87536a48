import { readdirSync, readFileSync } from 'node:fs'
import js from '@eslint/js'
import stylistic from '@stylistic/eslint-plugin'
import vue from 'eslint-plugin-vue'
import ts from 'typescript-eslint'

/** The names that Nuxt auto-imports from a folder: the exports of its own files, not of its subfolders. */
function autoImportsOf(folder) {
  const url = new URL(folder, import.meta.url)
  const sources = readdirSync(url).filter(name => name.endsWith('.ts')).map(name => readFileSync(new URL(name, url), 'utf8'))
  return sources.flatMap(source => [...source.matchAll(/^export (?:async )?(?:function|const|let|class) (\w+)/gm)].map(match => match[1]))
}

/** An auto-import has no import line, so it would pass the rules in .dependency-cruiser.js unseen. */
function forbidAutoImports(files, folders) {
  const globals = folders.flatMap(folder => autoImportsOf(folder).map(name => ({
    name,
    message: `It is auto-imported from ${folder}, where the import rules cannot see it. Import its file, if they allow that.`,
  })))
  return {
    files,
    rules: {
      'no-restricted-globals': ['error', ...globals],
      'no-restricted-imports': ['error', { name: '#imports', importNames: globals.map(({ name }) => name) }],
    },
  }
}

export default ts.config(
  { ignores: ['**/.nuxt', '**/.output', '.platen', '.vercel', 'dist'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/recommended'],
  stylistic.configs.recommended,
  {
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      // The type check knows Nuxt's and Node's globals, and ESLint does not.
      'no-undef': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      'vue/max-attributes-per-line': ['error', { singleline: 6 }],
    },
  },
  {
    files: ['**/*.ts', '**/*.vue'],
    ignores: ['tests/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  forbidAutoImports(['stores/**', 'shared/**'], ['composables/', 'stores/']),
  forbidAutoImports(['server/**'], ['server/utils/']),
  {
    // Nuxt and WordPress choose these names.
    files: ['**/pages/**', 'layouts/**', '**/components/templates/**', 'error.vue', 'tests/**'],
    rules: { 'vue/multi-word-component-names': 'off' },
  },
)
