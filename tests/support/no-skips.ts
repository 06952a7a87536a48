import { relative } from 'node:path'

/** A Vitest reporter that fails the run when a test was skipped or is a todo, and names each. */
export const noSkips = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => {
      // A suite that is a todo has no tests to stand for it.
      const emptySuites = [...module.children.allSuites()].filter(suite => suite.children.size === 0 && suite.state() === 'skipped')
      const file = relative(process.cwd(), module.moduleId)
      return [...module.children.allTests('skipped'), ...emptySuites].map(({ fullName }) => `  ${file} > ${fullName}`)
    })
    if (skipped.length === 0) return
    console.error(`PLATEN_NO_SKIPS is set, and these tests did not run. Install what they need, or finish them:\n${skipped.join('\n')}\n`)
    process.exitCode = 1
  },
}
