// An item in the hand, by pointer or by keyboard, and the slots that it can be put in.
// The server checks each drop again: what is refused here only spares the wait.

class Carry {
  constructor(rows, item) {
    Object.assign(this, { rows, item, marker: add(rows.sheet, "slot") })
    this.targets = rows.rows
      .filter((row) => (item.what === "visit" ? row.door : row.truck))
      .map((row) => ({ row, slots: (row.door ? this.doorSlots(row) : this.truckSlots(row)).map((slot) => ({ ...slot, row })) }))
    for (const { row, slots } of this.targets) row.node.classList.toggle("closed", slots.every((slot) => slot.refusal))
    item.node.classList.add("carried")
    const slots = this.targets.flatMap((target) => target.slots)
    this.aim(slots.find((slot) => slot.home) ?? slots.find((slot) => !slot.refusal))
  }

  end() {
    this.marker.remove()
    this.item.node.classList.remove("carried")
    for (const { row } of this.targets) row.node.classList.remove("closed")
  }

  doorSlots(row) {
    const [{ item }, { door, takes }] = [this, row.door]
    const work = item.kind === "delivery" ? "loading" : "unloading"
    const refusal = !takes.includes(item.kind) && `${door ?? row.name} is not a door for ${work}.`
    return [{ left: item.left, home: row === item.row, refusal, says: `door ${door}`, order: { door } }]
  }

  truckSlots(row) {
    const [{ item, rows }, { truck, name, out, starts }] = [this, row.truck]
    const barred = out ? `${name} is out.` : item.tied && item.tied.truck !== name && item.tied.why
    const trips = row.trips.filter((trip) => trip.kind === item.kind)
    const slots = trips.flatMap((trip) => {
      const others = row.items.filter((other) => other.trip === trip.id && other.id !== item.id)
      return [null, ...others].map((last, position) => {
        const [next, home] = [others[position], trip.id === item.trip && position === item.position]
        const [from, to] = [last ? last.left + last.width : rows.x(trip.road[0]), next ? next.left : rows.x(trip.road[1])]
        return {
          left: home ? item.left + item.width / 2 : Math.max(from, (from + to) / 2),
          from,
          to: Math.max(from, to),
          home,
          refusal: trip.locked || barred,
          says: `${trip.name}, ${last ? `after ${last.name}` : "first stop"}`,
          order: { to: { truck, trip: trip.id, position } },
        }
      })
    })
    const before = item.kind === "pickup" ? trips : row.trips
    const left = before.length ? Math.max(rows.x(before.at(-1).end), slots.at(-1)?.to ?? 0) + 2 * rows.em : rows.x(rows.day.start)
    if (starts.includes(item.kind)) {
      slots.push({ left, refusal: barred, says: `${name}, a new trip`, order: { to: { truck, trip: null, position: 0 } } })
    }
    return slots.length ? slots : [{ left, refusal: barred || `${name} can make no ${item.kind} trip.` }]
  }

  aim(slot) {
    this.slot = slot
    this.marker.hidden = !slot || Boolean(slot.refusal)
    if (!slot) return
    this.marker.style.left = `${slot.left}px`
    slot.row.node.append(this.marker)
  }

  // A pointer between two stops means that gap, however near the middle of another gap is.
  pointAt(clientX, clientY) {
    const [view, sheet] = [this.rows.sheet.parentElement, this.rows.sheet].map((node) => node.getBoundingClientRect())
    const inView = clientX >= view.left && clientX <= view.right && clientY >= view.top + 2 * this.rows.em && clientY <= view.bottom
    const isUnder = ({ row }) => {
      const { top, bottom } = row.node.getBoundingClientRect()
      return top <= clientY && clientY < bottom
    }
    const x = clientX - sheet.left
    const away = (slot) => Math.max((slot.from ?? slot.left) - x, x - (slot.to ?? slot.left), 0)
    const slots = (inView && this.targets.find(isUnder)?.slots) || []
    this.aim(slots.reduce((best, slot) => (away(slot) < away(best) ? slot : best), slots[0]))
  }

  step(across, down) {
    const open = this.targets.map(({ slots }) => slots.filter((slot) => !slot.refusal)).filter((slots) => slots.length)
    const line = open.findIndex((slots) => slots.includes(this.slot))
    const next = across ? open[line]?.[open[line].indexOf(this.slot) + across] : nearest(open[line + down] ?? [], this.slot?.left ?? 0)
    if (next) this.aim(next)
    this.marker.scrollIntoView({ block: "nearest", inline: "nearest" })
  }

  get says() {
    const { slot, item } = this
    if (!slot) return `${item.name}: no place here`
    return slot.home ? `${item.name} stays where it is` : slot.refusal || `${item.name} → ${slot.says}`
  }
}
