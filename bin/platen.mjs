#!/usr/bin/env node
// Node 20 runs no TypeScript, and no later version runs it from node_modules.
import { createJiti } from 'jiti'

await createJiti(import.meta.url).import('../cli/main.ts')
