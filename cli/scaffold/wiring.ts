import { CliError } from '../error.ts'
import { editJson } from '../project/edit-json.ts'
import { shown } from '../project/files.ts'
import type { Service } from '../project/project.ts'
import { bindingOf } from './services.ts'

export function refuseClash(callers: Service[], name: string): void {
  for (const { file, config, mdx } of callers) {
    if (mdx) throw new CliError(`Add the binding to the front matter of ${shown(file)} yourself.`)
    if (JSON.stringify(config).includes(`"${bindingOf(name)}"`)) {
      throw new CliError(`${shown(file)} already uses the name ${bindingOf(name)}. Choose another.`)
    }
  }
}

/** Gives each caller `env.NAME`. The gateway's binding is the operator's way in. */
export function bindService(callers: Service[], name: string, worker: string): void {
  for (const caller of callers) {
    const props = caller.name === 'gateway' ? { operator: true } : { service: caller.name }
    editJson(caller.file, ['services', -1], { binding: bindingOf(name), service: worker, props })
  }
}
