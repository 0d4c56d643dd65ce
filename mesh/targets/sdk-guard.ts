import { MeshError } from '../../contracts/error.ts'
import { isPlainObject } from '../../contracts/values.ts'

/** Methods with which an SDK reveals its secret, or sends it somewhere else. */
const PLUMBING =
  /^(authHeaders|validateHeaders|build(Request|URL|Headers|Body)|(get|set)Api(Field|Key)|(raw|make|prepare|retry)Request|prepareOptions|withOptions|fetchWithTimeout|getAPIList|requestAPIList)$/
const HTTP_VERBS = ['get', 'post', 'put', 'patch', 'delete', 'request']

/** Per-call options that change where a request goes, or with which credential. */
const REDIRECTING =
  /^(host|port|protocol|base_?url|defaultBaseURL|apiBase|path|fetch|fetchOptions)$/i

/** Whether an object sends requests to any address it is given, as an SDK's root does. */
export function isHttpClient(owner: object): boolean {
  const has = (name: string): boolean => name in owner
  return ['get', 'post', 'put'].every(has) || has('buildRequest') || has('rawRequest')
}

export function isPlumbing(owner: object, name: string): boolean {
  return PLUMBING.test(name) || (HTTP_VERBS.includes(name) && isHttpClient(owner))
}

export function checkSdkArguments(args: unknown[]): void {
  for (const options of args.slice(1)) {
    const key = isPlainObject(options) && Object.keys(options).find((k) => REDIRECTING.test(k))
    if (key) throw new MeshError('forbidden', `The option "${key}" cannot be set by a caller.`)
  }
}
