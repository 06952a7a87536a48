import type { Process } from '../../cli/support/processes'

/** One way to run PHP behind HTTP. */
export interface Php {
  name: string
  /** Serves `<siteDir>/public` on loopback, with WordPress at `basePath`. */
  serve: (siteDir: string, basePath: string, port: number) => Promise<Process>
}
