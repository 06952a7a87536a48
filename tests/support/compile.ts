import { join } from 'node:path'
import ts from 'typescript'
import { root } from '../../scripts/support/paths'

/** Type-checks these sources, by file name, as one strict program, and returns the errors. */
export function compile(sources) {
  const files = new Map(Object.entries(sources).map(([name, text]) => [join(root, name), text]))
  const options = {
    strict: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    paths: { 'nuxt-platen/client': [join(root, 'shared/client/index.ts')] },
  }
  const host = ts.createCompilerHost(options)
  Object.assign(host, {
    fileExists: name => files.has(name) || ts.sys.fileExists(name),
    readFile: name => files.get(name) ?? ts.sys.readFile(name),
  })
  const program = ts.createProgram([...files.keys()], options, host)
  return [...files.keys()]
    .flatMap(name => [...program.getSyntacticDiagnostics(program.getSourceFile(name)), ...program.getSemanticDiagnostics(program.getSourceFile(name))])
    .map(diagnostic => ts.formatDiagnostic(diagnostic, host))
}
