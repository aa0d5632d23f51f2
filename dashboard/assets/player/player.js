// The clock, the controls and the running figures. Text from the case only ever goes in as textContent.

const KEY_STEP_MINUTES = 5

class Player {
  constructor(root, day) {
    this.root = root
    this.day = day
    this.part = (name) => root.querySelector(`.${name}`)
    this.deliveries = day.trips.filter((trip) => !trip.pickup).flatMap((trip) => trip.stops.filter((stop) => stop.load > 0))
    const bars = day.rows.flatMap((row) => row.bars)
    this.news = bars.filter((bar) => bar.kind !== "waiting").sort((first, second) => first.start - second.start)
    // The page runs this again whenever its data changes, as with the theme. The same day carries on.
    const span = `${day.title} ${day.start} ${day.end}`
    this.state = root.state = root.state?.span === span ? root.state : { span, time: day.start, playing: false, camera: FITTED }
    root.style.colorScheme = day.dark ? "dark" : "light"
    this.say("title", day.title)
    this.say("standing", day.standing)
    this.say("unit", `${day.unit} delivered`)
    this.say("link", day.link)
    this.say("copy", "Copy link")
    this.part("link").href = day.link
    this.part("linked").hidden = !day.link
    Object.assign(this.part("time"), { min: day.start, max: day.end })
    this.listen()
    this.observer = new ResizeObserver(() => this.layOut())
    this.observer.observe(root)
    this.layOut()
    this.play(this.state.playing)
    document.fonts.ready.then(() => this.stopped || this.layOut())
  }

  stop() {
    this.stopped = true
    this.observer.disconnect()
    this.keys.abort()
    cancelAnimationFrame(this.frame)
  }

  layOut() {
    const { clientWidth, clientHeight } = this.root
    this.root.style.fontSize = `${Math.max(13, Math.min(clientWidth / 80, clientHeight / 46))}px`
    const hasRoom = this.part("map").clientWidth > 0 && this.part("map").clientHeight > 0
    this.views = hasRoom
      ? { map: new DayMap(this.part("map"), this.day, this.state.camera), gantt: new DayGantt(this.part("gantt"), this.day) }
      : {}
    this.seek(this.state.time)
  }

  listen() {
    const [slider, map, gantt] = ["time", "map", "gantt"].map(this.part)
    this.part("play").onclick = () => this.play(!this.state.playing)
    slider.oninput = () => this.seek(Number(slider.value))
    this.part("full").onclick = () =>
      document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen()
    this.root.onfullscreenchange = () => {
      this.say("full", document.fullscreenElement ? "Leave full screen" : "Full screen")
      this.root.focus()
    }
    this.root.onkeydown = (event) => this.press(event)
    // The keys also work after a click on an empty part of the page.
    this.keys = new AbortController()
    const outside = (event) => event.target.matches('body, [data-testid="stMain"]') && this.press(event)
    document.addEventListener("keydown", outside, { signal: this.keys.signal })
    this.part("copy").onclick = async () => {
      this.root.focus({ preventScroll: true })
      const copied = await navigator.clipboard?.writeText(this.day.link).then(() => true, () => false)
      this.say("copy", copied ? "Copied" : "Select the link to copy it")
    }
    map.ondblclick = () => this.look(FITTED)
    map.onwheel = (event) => this.look(zoomed(this.state.camera, event))
    for (const name of ["map", "gantt"]) {
      this.part(name).onpointerleave = () => (this.part("tip").hidden = true)
      this.part(name).onpointerdown = this.part(name).onpointermove = (event) => {
        if (event.target === gantt && event.buttons) this.seek(this.views.gantt.timeAt(event.offsetX))
        if (event.target === map && event.buttons) this.look(panned(this.state.camera, event))
        placeTip(this.part("tip"), this.views[name].describe(event.offsetX, event.offsetY), event)
      }
    }
  }

  look(camera) {
    this.state.camera = allowed(camera, this.day)
    this.views.map = new DayMap(this.part("map"), this.day, this.state.camera)
    this.views.map.draw(this.state.time)
  }

  press(event) {
    const step = { ArrowLeft: -KEY_STEP_MINUTES, ArrowRight: KEY_STEP_MINUTES }[event.key]
    if (event.target.matches("select")) return
    if (step) this.seek(this.state.time + step)
    else if (event.key === " " && !event.target.matches("button")) this.play(!this.state.playing)
    else return
    event.preventDefault()
  }

  play(playing) {
    cancelAnimationFrame(this.frame)
    this.state.playing = playing
    this.say("play", playing ? "Pause" : "Play")
    if (!playing) return
    if (this.state.time >= this.day.end) this.seek(this.day.start)
    let last
    const advance = (now) => {
      // Capped, so that a tab that was hidden takes up where it left off.
      const seconds = Math.min((now - (last ?? now)) / 1000, 0.25)
      last = now
      this.seek(this.state.time + (seconds * (this.day.end - this.day.start)) / this.part("pace").value)
      if (this.state.time >= this.day.end) this.play(false)
      else this.frame = requestAnimationFrame(advance)
    }
    this.frame = requestAnimationFrame(advance)
  }

  seek(wanted) {
    const time = (this.state.time = Math.min(Math.max(wanted, this.day.start), this.day.end))
    const made = this.deliveries.filter((stop) => stop.start <= time)
    const number = (value) => value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })
    const latest = this.news.findLast((bar) => bar.start <= time)
    this.part("time").value = time
    this.part("time").ariaValueText = clock(time)
    this.say("clock", clock(time))
    this.say("on-road", number(this.day.trips.filter((trip) => isOnRoad(trip, time)).length))
    this.say("served", `${number(made.length)} of ${number(this.deliveries.length)}`)
    this.say("delivered", number(made.reduce((sum, stop) => sum + stop.load, 0)))
    this.say("news", time >= this.day.end ? "The day is done." : latest ? `${clock(latest.start)} · ${latest.says}` : "")
    for (const view of Object.values(this.views)) view.draw(time)
  }

  say(name, text) {
    if (this.part(name).textContent !== text) this.part(name).textContent = text
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".player")
  // Or Space would open the menu that led here.
  if (!root.player) root.focus({ preventScroll: true })
  root.player?.stop()
  const player = (root.player = new Player(root, data))
  return () => player.stop()
}
