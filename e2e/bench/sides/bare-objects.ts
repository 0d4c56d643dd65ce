// The bare object, one for each tenant: what the runtime itself charges for having many.
export { Contacts } from './bare-object.ts'

export default {
  fetch: (request, env) => env.CONTACTS.getByName(request.url.split('/')[3]).fetch(request),
}
