import { billing } from '../../../contracts/entities/billing.ts'
import { groupOf } from '../ambient.ts'

export const { Customer, Product, Plan, Price, Subscription, Invoice, Payment } = groupOf(billing)
