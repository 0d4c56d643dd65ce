import type { Command } from '../command.ts'

interface Entry {
  summary: string
  load(): Promise<{ default: Command }>
}

/** Every command, by the one or two words that name it. Each loads only when it is run. */
export const COMMANDS: Record<string, Entry> = {
  dev: { summary: 'Run the mesh, and reload it on change', load: () => import('./dev.ts') },
  serve: { summary: 'Run the built mesh on one machine', load: () => import('./serve.ts') },
  build: { summary: 'Bundle every Worker', load: () => import('./build.ts') },
}
