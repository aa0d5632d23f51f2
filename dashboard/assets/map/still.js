// The map as a still picture on a plain canvas. It covers Streamlit's map until that is drawn, which takes
// a large library and WebGL. Its layers are those of solver/figures/map_canvas.py.

const SHAPE_PIXELS = 64

const inkOf = ([red, green, blue, alpha = 255]) => `rgb(${red} ${green} ${blue} / ${alpha / 255})`

function firstViewport({ longitude, latitude, target, zoom }, width, height) {
  const project = ([x, y]) => [width / 2 + (x - target[0]) * 2 ** zoom, height / 2 - (y - target[1]) * 2 ** zoom]
  return { longitude, latitude, zoom, bearing: 0, width, height, project }
}

function paintLayers(pen, { layers, shapes }, { pixel }) {
  Object.assign(pen, { globalAlpha: 1, lineJoin: "round", lineCap: "butt", textAlign: "center", textBaseline: "middle" })
  for (const { rows, dashed, textSize } of layers) {
    for (const row of rows) {
      pen.save()
      pen.fillStyle = pen.strokeStyle = inkOf(row.colour)
      if (row.path) {
        pen.lineWidth = row.width
        pen.setLineDash(dashed ? [2.5 * row.width, 1.5 * row.width] : [])
        pen.beginPath()
        for (const point of row.path) pen.lineTo(...pixel(...point))
        pen.stroke()
      } else {
        pen.translate(...pixel(...row.position))
        pen.translate(...(row.nudge ?? [0, 0]))
        if (row.shape) paintShape(pen, shapes[row.shape], row)
        else Object.assign(pen, { font: `700 ${textSize}px Arial, sans-serif` }).fillText(row.text, 0, 0.5)
      }
      pen.restore()
    }
  }
}

function paintShape(pen, outline, { size, angle = 0 }) {
  pen.rotate(-radians(angle))
  pen.scale(size / SHAPE_PIXELS, size / SHAPE_PIXELS)
  pen.translate(-SHAPE_PIXELS / 2, -SHAPE_PIXELS / 2)
  pen.fill(new Path2D(outline))
}
