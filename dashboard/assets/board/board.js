// Selection, the pointer and the keyboard. The board works out no figure: it sends a drop and draws the answer.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }
const DRAG_PIXELS = 5
const EDGE_PIXELS = 26
const MOST_STRETCH = 24
const LOST_AFTER_MS = 30000
const HINT = "Drag a stop to another place or truck, or a door visit to another door. Each drop is priced here, and can be undone."
const KEYS = "Click a stop here or on the map. By keyboard: arrows select, Enter picks up and drops, Esc cancels."

class Board {
  constructor(root) {
    Object.assign(this, { root, camera: FITTED, part: (name) => root.querySelector(`.${name}`) })
    this.listenToRows()
    this.listenToMap()
    this.listenToTools()
    new ResizeObserver(() => this.size === this.measure() || this.layOut()).observe(this.part("stage"))
  }

  measure() {
    return `${this.part("map").clientWidth} ${this.part("map").clientHeight}`
  }

  // The page calls this whenever its data changes.
  update(day, send) {
    const [before, answered] = [this.day, this.sent && day.answer.id === this.sent.id && this.sent]
    Object.assign(this, { day, send })
    this.root.classList.toggle("dark", day.dark)
    if (day.version !== before?.version) this.refusal = null
    if (answered) {
      this.wait(null)
      this.refusal = day.answer.refusal
    }
    this.showOutcome()
    if (day.version !== before?.version) this.layOut()
    if (answered && answered.what !== "places") this.reveal()
    if (day.select && day.select.id !== this.followed) {
      this.followed = day.select.id
      this.wanted = { what: "stop", id: day.select.site, trip: day.select.trip }
      this.select(this.find(this.wanted))
      this.reveal()
    }
    if (answered?.what === "places") document.querySelector(".st-key-tool")?.scrollIntoView({ block: "center", behavior: "smooth" })
  }

  layOut() {
    if (!this.day || !this.part("map").clientWidth) return
    const [hadFocus, isFirst] = [this.root.getRootNode().activeElement?.item, !this.rows]
    this.letGo()
    this.size = this.measure()
    this.rows = new Rows(this.part("sheet"), this.part("tray"), this.day, this.stretch)
    this.map = new BoardMap(this.part("map"), this.day, this.camera)
    this.part("jump").hidden = !this.rows.doorsHeading || this.part("sheet").offsetHeight <= this.part("scroller").clientHeight
    this.nameCorner()
    this.select(this.find(this.wanted))
    if (hadFocus) (this.item?.node ?? this.part("scroller")).focus({ preventScroll: true })
    if (isFirst) this.reveal()
  }

  // The same thing in a new plan. A stop may be on another trip by now, or in the tray.
  find(wanted) {
    const items = (wanted && this.rows?.items) || []
    if (wanted?.what === "visit") return items.find((item) => item.what === "visit" && item.trip === wanted.trip)
    const same = items.filter((item) => item.id === wanted.id)
    return same.find((item) => item.trip === wanted.trip) ?? same[0]
  }

  select(item) {
    if (!this.rows) return
    if (this.item) this.item.node.ariaPressed = "false"
    this.item?.row.node.classList.remove("chosen")
    this.item = this.wanted = item
    if (this.tabStop) this.tabStop.tabIndex = -1
    this.tabStop = (item ?? this.rows.items[0])?.node
    if (this.tabStop) this.tabStop.tabIndex = 0
    if (item) item.node.ariaPressed = "true"
    item?.row.node.classList.add("chosen")
    this.part("places").hidden = item?.what !== "stop" || Boolean(item.locked)
    this.part("map").ariaLabel = `The routes on the map${item ? `, with ${item.name} selected` : ""}`
    this.showDetail()
    this.map.show(item)
  }

  reveal() {
    const camera = this.item?.site !== undefined && this.map.cameraFor(this.item.site)
    if (camera) this.look(camera)
    // Only within the board: the page must stay where it is while a tool below is in use.
    const scroller = this.item?.node.closest(".scroller, .tray")
    if (!scroller) return
    const [view, box] = [scroller, this.item.node].map((node) => node.getBoundingClientRect())
    const left = view.left + (this.item.what === "order" ? 0 : this.rows.names)
    if (box.left < left || box.right > view.right) scroller.scrollLeft += box.left - (left + view.right) / 2
    if (box.top < view.top + 2 * this.rows.em || box.bottom > view.bottom) scroller.scrollTop += box.top - (view.top + view.bottom) / 2
  }

  describe({ name, says, troubles, locked, tied }) {
    return [name, says, ...troubles, locked ?? tied?.why].filter(Boolean)
  }

  showDetail() {
    const text = this.carry?.says ?? (this.item && this.describe(this.item).join(" · "))
    Object.assign(this.part("detail"), { textContent: text ?? KEYS, title: text ?? "" })
    this.part("detail").classList.toggle("hint", !text)
  }

  showOutcome() {
    const [line, { title, prices, broken, brokenCount }] = [this.part("outcome"), this.day.outcome]
    line.replaceChildren()
    if (this.sent) return add(line, "hint", "Pricing…")
    if (this.refusal) return add(line, "refusal", this.refusal)
    if (title) line.append(Object.assign(document.createElement("b"), { textContent: title, title }))
    for (const [text, worse] of prices) add(line, `price ${worse > 0 ? "worse" : worse < 0 ? "better" : ""}`, text)
    if (brokenCount) add(line, "broken", `${broken[0]}${brokenCount > 1 ? ` And ${brokenCount - 1} more, listed below.` : ""}`)
    else add(line, title ? "better" : "hint", title ? "Within the rules" : HINT)
  }

  refuse(reason) {
    this.refusal = reason
    this.showOutcome()
  }

  wait(sent) {
    clearTimeout(this.timer)
    this.sent = sent
    this.root.classList.toggle("busy", Boolean(sent))
    if (!sent) return
    this.timer = setTimeout(() => {
      this.wait(null)
      this.refuse("The dashboard has not answered yet. Check that it is still running.")
    }, LOST_AFTER_MS)
  }

  ask(order) {
    if (this.sent) return
    this.wait({ ...order, id: `${Date.now()} ${Math.random()}`, version: this.day.version })
    this.showOutcome()
    this.send("drop", this.sent)
  }

  pickUp(item) {
    if (this.sent) return
    this.refuse(this.day.frozen ?? item.locked)
    if (this.refusal) return
    this.carry = new Carry(this.rows, item)
    this.root.classList.add("carrying")
    this.showDetail()
  }

  letGo() {
    this.carry?.end()
    this.carry = this.grip = null
    this.root.classList.remove("carrying")
    this.showTip("")
    this.showDetail()
  }

  drop() {
    const { item, slot } = this.carry
    this.letGo()
    if (!slot || slot.home) return
    if (slot.refusal) return this.refuse(slot.refusal)
    this.ask({ what: item.what, trip: item.trip, site: item.id, ...slot.order })
    if (item.what !== "visit") this.wanted = { what: "stop", id: item.id, trip: slot.order.to.trip }
  }

  listenToRows() {
    const plan = this.part("plan")
    plan.onpointerdown = (event) => {
      if (event.button || event.target === this.part("scroller")) return
      const { item } = event.target
      this.letGo()
      this.select(item)
      if (!item) return
      this.grip = { item, x: event.clientX, y: event.clientY }
      item.node.setPointerCapture(event.pointerId)
    }
    plan.onpointermove = (event) => {
      const { grip } = this
      if (!grip) return this.showTip(event.target.item ? this.describe(event.target.item).join("\n") : "", event)
      grip.at = event
      if (!grip.moved && Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > DRAG_PIXELS) {
        grip.moved = true
        this.pickUp(grip.item)
        this.scrollAtEdges(grip)
      }
      if (this.carry) this.follow(event)
    }
    plan.onpointerup = () => (this.grip && this.carry ? this.drop() : (this.grip = null))
    plan.onpointercancel = () => this.letGo()
    plan.onpointerleave = () => this.showTip("")
    plan.onkeydown = (event) => this.press(event)
    plan.addEventListener("focusin", ({ target }) => target.item && target.item !== this.item && this.select(target.item))
    plan.addEventListener("focusout", () => this.carry && !this.grip && this.letGo())
  }

  follow(event) {
    this.carry.pointAt(event.clientX, event.clientY)
    this.showTip(this.carry.says, event)
  }

  scrollAtEdges(grip) {
    if (this.grip !== grip || !this.carry) return
    const [scroller, { clientX, clientY }] = [this.part("scroller"), grip.at]
    const { left, right, top, bottom } = scroller.getBoundingClientRect()
    const push = (at, low, high) => (at < low ? -12 : at > high ? 12 : 0)
    const isOverTray = grip.item.what === "order" && clientY > bottom
    const across = push(clientX, left + this.rows.names, right - EDGE_PIXELS)
    const down = push(clientY, top + EDGE_PIXELS, bottom - EDGE_PIXELS / 2)
    if ((across || down) && !isOverTray) {
      scroller.scrollBy(across, down)
      this.follow(grip.at)
    }
    requestAnimationFrame(() => this.scrollAtEdges(grip))
  }

  press(event) {
    const [arrow, key, item] = [ARROWS[event.key], event.key.toLowerCase(), this.item ?? event.target.item]
    if (key === "escape") this.carry ? this.letGo() : this.select(undefined)
    else if (key === "z" && (event.ctrlKey || event.metaKey)) this.ask({ what: event.shiftKey ? "redo" : "undo" })
    else if (arrow && this.carry) this.carry.step(...arrow)
    else if (arrow && item) {
      const next = this.rows.beside(item, ...arrow) ?? item
      this.select(next)
      next.node.focus({ preventScroll: true })
      this.reveal()
    } else if (item && (key === "enter" || key === " ")) event.repeat || (this.carry ? this.drop() : this.pickUp(item))
    else return
    event.preventDefault()
    event.stopPropagation()
    this.showDetail()
  }

  listenToMap() {
    const canvas = this.part("map")
    let pressed
    canvas.ondblclick = () => this.look(FITTED)
    canvas.onwheel = (event) => this.look(zoomed(this.camera, event))
    canvas.onpointerleave = () => this.showTip("")
    canvas.onpointerdown = (event) => (pressed = event)
    canvas.onpointermove = (event) => {
      if (event.buttons) this.look(panned(this.camera, event))
      const text = this.map.describe(event.offsetX, event.offsetY)
      canvas.style.cursor = text ? "pointer" : ""
      this.showTip(text, event)
    }
    canvas.onclick = (event) => {
      if (Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > DRAG_PIXELS) return
      // A site with several visits gives each in turn.
      const site = this.map.siteAt(event.offsetX, event.offsetY)
      const items = this.rows.items.filter((item) => item.site === site)
      this.select(items[(items.indexOf(this.item) + 1) % items.length])
      this.item?.node.focus({ preventScroll: true })
      this.reveal()
    }
  }

  look(camera) {
    this.camera = allowed(camera, this.day)
    this.map = new BoardMap(this.part("map"), this.day, this.camera)
    this.map.show(this.item)
  }

  listenToTools() {
    const scroller = this.part("scroller")
    const spread = (factor) => () => {
      this.stretch = Math.min(Math.max(this.rows.stretch * factor, 1), MOST_STRETCH)
      const left = (scroller.scrollLeft * this.stretch) / this.rows.stretch
      this.layOut()
      scroller.scrollLeft = left
      this.reveal()
    }
    const isAtDoors = () => scroller.scrollTop + scroller.clientHeight > (this.rows.doorsHeading?.offsetTop ?? Infinity) + 60 && scroller.scrollTop > 0
    this.part("wider").onclick = spread(1.6)
    this.part("narrower").onclick = spread(1 / 1.6)
    this.part("places").onclick = () => this.ask({ what: "places", trip: this.item.trip, site: this.item.id })
    this.part("jump").onclick = () => (scroller.scrollTop = isAtDoors() ? 0 : this.rows.doorsHeading.offsetTop - 2 * this.rows.em)
    scroller.onscroll = () => {
      this.part("jump").textContent = isAtDoors() ? "Trucks" : "Doors"
      this.nameCorner()
    }
  }

  nameCorner() {
    const isPastTrucks = this.part("scroller").scrollTop > (this.rows.doorsHeading?.offsetTop ?? Infinity) - this.rows.em
    this.rows.corner.textContent = isPastTrucks ? "Doors" : "Trucks"
  }

  showTip(text, event) {
    placeTip(this.part("tip"), text, event)
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".board")
  root.board ??= new Board(root)
  root.board.update(data, setTriggerValue)
}
