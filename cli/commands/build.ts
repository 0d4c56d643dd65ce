import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildProject } from '../build/build.ts'
import { command } from '../command.ts'
import { plural, table } from '../output.ts'
import { shown } from '../project/files.ts'
import { loadProject, type Service } from '../project/project.ts'
import { DEFAULT_STATE } from '../runtime/state.ts'

function measure({ name, dir }: Service) {
  const modules = readdirSync(dir).filter((file) => /\.(js|wasm|bin)$/.test(file))
  const code = Buffer.concat(modules.map((file) => readFileSync(join(dir, file))))
  return { name, dir, bytes: code.length, gzipBytes: code.length && gzipSync(code).length }
}

const kilobytes = (bytes: number) => `${(bytes / 1000).toFixed(1)} KB`

export default command({
  options: {
    out: { value: 'DIR', help: `Where the Workers go (default: ${DEFAULT_STATE}/build)` },
  },
  async run({ options, out }) {
    const project = loadProject()
    const dir = resolve(options.out ?? join(project.root, DEFAULT_STATE, 'build'))
    let done = 0
    const { services } = await buildProject(project, dir, {
      clean: true,
      onBuilt: (name) => out.progress(`built ${name}`, ++done, project.services.length),
    })
    const workers = services.map(measure)
    const rows = workers.map((it) => [
      it.name,
      kilobytes(it.bytes),
      `${kilobytes(it.gzipBytes)} gzipped`,
    ])
    out.result(
      { dir, workers },
      `${table(rows)}\nBuilt ${plural(workers.length, 'Worker')} into ${shown(dir)}.`,
    )
  },
})
