import js from '@eslint/js'
import stylistic from '@stylistic/eslint-plugin'
import vue from 'eslint-plugin-vue'
import ts from 'typescript-eslint'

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
  {
    // Nuxt and WordPress choose these names.
    files: ['**/pages/**', 'layouts/**', '**/components/templates/**', 'error.vue', 'tests/**'],
    rules: { 'vue/multi-word-component-names': 'off' },
  },
)
