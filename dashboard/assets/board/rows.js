// The rows of trucks and doors, and the tray. Text from the case only ever goes in as textContent.

const TICKS = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440]
const MOST_FIRST_STRETCH = 3

function add(parent, className, text = "", left = null, width = null) {
  const node = document.createElement(className.startsWith("item") ? "button" : "div")
  Object.assign(node, { className, textContent: text })
  if (left !== null) node.style.left = `${left}px`
  if (width !== null) node.style.width = `${Math.max(width, 0)}px`
  return parent.appendChild(node)
}

// An item is a stop, a door visit or an unplanned order. A row holds its items from left to right.
class Rows {
  constructor(sheet, tray, day, stretch) {
    Object.assign(this, { sheet, day, rows: [] })
    // First, as the rows share the height that it leaves.
    const trayRow = this.addTray(tray)
    const { clientWidth, clientHeight } = sheet.parentElement
    const em = (this.em = parseFloat(getComputedStyle(sheet).fontSize))
    const longest = Math.max(...[...day.trucks, ...day.doors].map((row) => row.name.length), 7)
    this.names = Math.min((0.46 * longest + 1.8) * em, 0.25 * clientWidth)
    this.chip = 1.3 * em
    const fitting = Math.max(clientWidth - this.names - 4.5 * em, 100) / (day.end - day.start)
    this.stretch = stretch ?? this.firstStretch(fitting)
    this.scale = fitting * this.stretch
    const share = (clientHeight - 4.3 * em) / (day.trucks.length + day.doors.length)
    this.rowHeight = Math.floor(Math.min(Math.max(share, 1.75 * em), 3.6 * em))
    sheet.parentElement.style.setProperty("--names", `${this.names}px`)
    sheet.style.setProperty("--row", `${this.rowHeight}px`)
    this.right = this.x(day.end) + 3 * em
    const page = document.createDocumentFragment()
    this.addAxis(page)
    const trips = new Map(day.trips.map((trip) => [trip.id, trip]))
    for (const truck of day.trucks) this.addTruck(page, truck, truck.trips.map((id) => trips.get(id)))
    this.doorsHeading = day.doors.length ? add(page, "row heading") : null
    if (this.doorsHeading) add(this.doorsHeading, "name", "Doors")
    for (const door of day.doors) this.addDoor(page, door)
    sheet.style.width = `${Math.max(this.right, clientWidth)}px`
    sheet.replaceChildren(page)
    this.rows.push(trayRow)
    this.items = this.rows.flatMap((row) => row.items)
  }

  // The whole day, unless most stops would then lie on top of each other.
  firstStretch(fitting) {
    const gaps = this.day.trips.flatMap(({ stops }) => stops.slice(1).map((stop, index) => stop.start - stops[index].start))
    const usual = gaps.sort((first, second) => first - second)[Math.floor(gaps.length / 2)]
    return usual ? Math.min(Math.max((0.9 * this.chip) / (usual * fitting), 1), MOST_FIRST_STRETCH) : 1
  }

  x(time) {
    return this.names + 1.2 * this.em + (time - this.day.start) * this.scale
  }

  span(parent, className, start, end) {
    return add(parent, className, "", this.x(start), (end - start) * this.scale)
  }

  addAxis(page) {
    const [{ start, end, now, rush }, axis] = [this.day, add(page, "axis")]
    this.corner = add(axis, "name", "Trucks")
    const least = (4.2 * this.em) / this.scale
    const step = TICKS.find((minutes) => minutes >= least) ?? 1440 * Math.ceil(least / 1440)
    for (const [since, until] of rush) this.span(page, "rush", since, until)
    for (let time = Math.ceil(start / step) * step; time <= end; time += step) {
      add(axis, "tick", clock(time), this.x(time))
      add(page, "grid", "", this.x(time))
    }
    if (now === null || now < start) return
    add(page, "past", "", 0, this.x(Math.min(now, end)))
    add(axis, "tick now", clock(now), this.x(Math.min(now, end)))
  }

  addRow(page, fields, name) {
    const node = Object.assign(add(page, "row"), { role: "group", ariaLabel: name })
    add(node, "name", name).title = name
    this.rows.push({ ...fields, name, node, items: [], free: 0 })
    return this.rows.at(-1)
  }

  // An item that is too short to see is widened, and pushes the next along rather than cover it.
  addItem(row, item, className, text, colour) {
    item.left = Math.max(this.x(item.start), row.free)
    item.width = Math.max(this.x(item.end) - item.left - 1, item.what === "stop" ? this.chip : 0.6 * this.em)
    row.free = item.left + item.width + 1
    this.right = Math.max(this.right, row.free + 2 * this.em)
    const letters = Math.floor((item.width - 2) / (0.4 * this.em))
    const label = item.name.length <= letters && letters > 4 ? item.name : (text ?? abbreviated(item.name, letters))
    const node = add(row.node, `item ${className}`, label, item.left, item.width)
    node.style.setProperty("--colour", colour)
    return this.register(row, item, node)
  }

  register(row, item, node) {
    Object.assign(node, { item, tabIndex: -1, ariaLabel: `${item.name}, ${item.says}`, ariaPressed: "false" })
    node.classList.toggle("locked", Boolean(item.locked))
    node.classList.toggle("troubled", item.what === "stop" && item.troubles.length > 0)
    row.items.push(Object.assign(item, { node, row }))
    return item
  }

  addTruck(page, truck, trips) {
    const row = this.addRow(page, { truck, trips }, truck.name)
    row.node.style.setProperty("--colour", truck.colour)
    row.node.classList.toggle("idle", !trips.length)
    row.node.classList.toggle("troubled", trips.some((trip) => trip.troubles.length))
    row.node.firstChild.title = [truck.name, ...trips.flatMap((trip) => [trip.load, ...trip.troubles])].join("\n")
    for (const rest of truck.breaks) this.span(row.node, "rest", ...rest).title = "Break"
    for (const trip of trips) {
      this.span(row.node, `road ${trip.kind}`, ...trip.road)
      if (trip.atDoor.length) this.span(row.node, "work", ...trip.atDoor).title = trip.pickup ? "Unloading" : "Loading"
      trip.stops.forEach((stop, position) => {
        const { name, troubles } = this.day.sites[stop.site]
        const says = `stop ${position + 1} of ${trip.name} at ${clock(stop.start)} · ${stop.says}`
        const item = { ...stop, what: "stop", trip: trip.id, kind: trip.kind, locked: trip.locked, position, name, says, troubles }
        this.addItem(row, item, `stop ${trip.kind}`, position + 1, truck.colour)
      })
    }
    if (truck.out || !trips.length) {
      add(row.node, "label", truck.out ? "Out" : "Idle", Math.max(row.free, this.x(trips.at(-1)?.end ?? this.day.start)) + 4)
    }
    if (this.rowHeight >= 2 * this.em) this.nameStops(row)
  }

  nameStops({ items, node }) {
    items.forEach((item, index) => {
      const left = item.left + item.width + 4
      const room = (items[index + 1]?.left ?? this.x(this.day.end)) - left - 3
      if (room > 0.42 * this.em * Math.min(item.name.length, 14) && item.node.textContent !== item.name) add(node, "label above", item.name, left, room)
    })
  }

  addDoor(page, door) {
    const row = this.addRow(page, { door }, door.name)
    for (const visit of door.visits) {
      const says = `${visit.says} at ${door.door ?? door.name}, ${clock(visit.start)} to ${clock(visit.end)}`
      this.addItem(row, { ...visit, what: "visit", says, troubles: [] }, "visit", null, visit.colour)
    }
  }

  addTray(node) {
    const [row, { tray, sites }] = [{ node, items: [] }, this.day]
    node.replaceChildren()
    add(node, tray.length ? "count" : "hint", tray.length ? `Unplanned (${tray.length})` : "No order is unplanned.")
    for (const order of tray) {
      const { name } = sites[order.site]
      const item = { ...order, what: "order", kind: "delivery", name, says: `unplanned: ${order.says}`, troubles: [], left: 0, width: 0 }
      this.register(row, item, add(node, "item order", `${name} · ${order.says}`))
    }
    return row
  }

  // The item that an arrow key leads to.
  beside(item, across, down) {
    if (across) return item.row.items[item.row.items.indexOf(item) + across]
    const rows = this.rows.filter((row) => row.items.length)
    return nearest(rows[rows.indexOf(item.row) + down]?.items ?? [], item.left)
  }
}

// Its start and its number, which is where the names of trucks differ.
function abbreviated(name, letters) {
  const [, words, number] = name.replace(/ \(.*\)$/, "").match(/^(.*?)[ #-]*(\d*)$/s)
  const room = letters - number.length - 1
  const start = words.length <= room ? words : room > 1 ? `${words.slice(0, Math.min(room - 1, 3))}.` : ""
  return room < -1 ? "" : `${start} ${number}`.trim()
}

function nearest(things, left) {
  return things.reduce((best, thing) => (Math.abs(thing.left - left) < Math.abs(best.left - left) ? thing : best), things[0])
}
