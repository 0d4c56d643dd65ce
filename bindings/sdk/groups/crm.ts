import { crm } from '../../../contracts/entities/crm.ts'
import { groupOf } from '../ambient.ts'

export const { Organization, Contact, Lead, Deal, Activity, Pipeline } = groupOf(crm)
