import { build } from 'esbuild'
import { ROOT } from '../../support/index.ts'

/** Bundles a module for the browser, as a script that leaves its exports in `library`. */
export async function browserScript(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    platform: 'browser',
    globalName: 'library',
  })
  return outputFiles[0].text
}
