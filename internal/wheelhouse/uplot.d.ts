// The page loads uPlot as a plain script, which makes it a global.
import Chart from "uplot";

declare global {
  const uPlot: typeof Chart;
  type uPlot = Chart;
  namespace uPlot {
    type Axis = Chart.Axis;
  }
}
