import { command } from '../command.ts'
import { CliError } from '../error.ts'
import { addDependencies } from '../project/manifest.ts'
import { loadProject, type Project, serviceNamed } from '../project/project.ts'
import { installPackages } from '../scaffold/packages.ts'
import {
  bindingOf,
  builtInNames,
  builtInService,
  checkName,
  newService,
  wrappedPackage,
} from '../scaffold/services.ts'
import { refuseToOverwrite, under, writeAll } from '../scaffold/templates.ts'
import { bindService, refuseClash } from '../scaffold/wiring.ts'

/** What a project's Workers' names start with, going by its gateway's. */
function prefixOf({ services, entry }: Project): string {
  const { name, config } =
    services.find((it) => it.name === 'gateway') ?? serviceNamed(services, entry)
  return config.name.endsWith(`-${name}`) ? config.name.slice(0, -name.length - 1) : config.name
}

export default command({
  args: 'NAME',
  details:
    `These names add a built-in service: ${builtInNames().join(', ')}.\n` +
    'Any other starts a new one. The gateway and the tenant each get it as env.NAME, typed.',
  options: {
    package: { value: 'PACKAGE', help: "Serve this npm package's functions" },
    to: { value: 'SERVICE', multiple: true, help: 'Bind it in this service too' },
    'no-install': { help: 'Write the files, and leave "npm install" to you' },
  },
  async run({ args: [name = ''], options, out }) {
    checkName(name)
    const project = loadProject()
    const { root, services } = project
    const prefix = prefixOf(project)
    const worker = `${prefix}-${name}`
    if (services.some((it) => it.name === name || it.config.name === worker)) {
      throw new CliError(`This project already has a service "${name}".`)
    }
    const usual = services.filter((it) => ['gateway', 'tenant'].includes(it.name))
    const callers = [
      ...new Set([...usual, ...(options.to ?? []).map((it) => serviceNamed(services, it))]),
    ]
    const draft = options.package
      ? wrappedPackage(prefix, name, options.package)
      : builtInNames().includes(name)
        ? builtInService(
            prefix,
            name,
            services.map((it) => it.name),
          )
        : newService(prefix, name)
    const files = under(`services/${name}`, draft.files)
    refuseToOverwrite(root, Object.keys(files))
    refuseClash(callers, name)

    const packages = addDependencies(root, draft.dependencies)
    writeAll(root, files)
    bindService(callers, name, worker)
    if (packages.length > 0 && !options['no-install']) installPackages(root)

    const binding = bindingOf(name)
    const boundIn = callers.map((it) => it.name)
    const secrets = serviceNamed(loadProject(root).services, name).config.secrets?.required ?? []
    const lines = [
      `Added services/${name}${boundIn.length > 0 ? `, as env.${binding} in ${boundIn.join(', ')}` : ''}.`,
      ...(packages.length > 0 && options['no-install']
        ? [`Run "npm install" for ${packages.join(', ')}.`]
        : []),
      ...secrets.map((secret) => `It needs a secret: capmesh secrets set ${secret} --local`),
      ...('contract.ts' in draft.files
        ? [`Try it: capmesh call ${name} hello '{"name":"Ines"}'`]
        : []),
    ]
    out.result(
      { name, worker, binding, boundIn, packages, files: Object.keys(files) },
      lines.join('\n'),
    )
  },
})
