// The page loads uPlot as a plain script, which makes it a global.
import "uplot";
