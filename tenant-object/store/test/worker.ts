import { DurableObject } from 'cloudflare:workers'

export class Empty extends DurableObject {}

export default {}
