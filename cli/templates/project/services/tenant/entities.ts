import { entity } from 'capmesh/contract'

export const Shipment = entity('Shipment', {
  description: 'A parcel on its way to a contact.',
  fields: {
    code: { type: 'string', required: true, unique: true },
    status: { values: ['Packed', 'Sent', 'Delivered'], default: 'Packed' },
    sentAt: 'datetime',
    recipient: { target: 'Contact', inverse: 'shipments' },
  },
  verbs: {
    send: { from: ['Packed'], to: 'Sent', stamps: ['sentAt'] },
    deliver: { from: ['Sent'], to: 'Delivered' },
  },
})
