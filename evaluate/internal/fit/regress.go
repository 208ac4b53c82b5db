package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Rows collects observations for a linear regression.
type Rows struct {
	Y       []float64
	Columns [][]float64
}

// NewRows has room for some rows. The zero value serves too.
func NewRows(columns, room int) Rows {
	rows := Rows{make([]float64, 0, room), make([][]float64, columns)}
	for i := range rows.Columns {
		rows.Columns[i] = make([]float64, 0, room)
	}
	return rows
}

// Add appends a row, unless it holds NaN.
func (r *Rows) Add(y float64, x ...float64) {
	if math.IsNaN(y) || slices.ContainsFunc(x, math.IsNaN) {
		return
	}
	if r.Columns == nil {
		r.Columns = make([][]float64, len(x))
	}
	r.Y = append(r.Y, y)
	for i, value := range x {
		r.Columns[i] = append(r.Columns[i], value)
	}
}

// Regression is the least-squares solution of y = Σ terms · x.
type Regression struct {
	Terms     []Estimate // unknown if the rows do not decide them
	Residuals []float64
	RMS       float64
}

// Solve fits so many columns. Rows that overlap count for less: rowsEach of them make one observation.
func (r Rows) Solve(columns int, rowsEach float64) Regression {
	fitted := Regression{Terms: make([]Estimate, columns), RMS: math.NaN()}
	for i := range fitted.Terms {
		fitted.Terms[i] = Unknown
	}
	freedom := float64(len(r.Y))/rowsEach - float64(columns)
	if freedom < 1 {
		return fitted
	}
	normal, moments := mat.NewSymDense(columns, nil), mat.NewVecDense(columns, nil)
	for i, column := range r.Columns[:columns] {
		moments.SetVec(i, floats.Dot(column, r.Y))
		for j := i; j < columns; j++ {
			normal.SetSym(i, j, floats.Dot(column, r.Columns[j]))
		}
	}
	var factors mat.Cholesky
	var terms mat.VecDense
	var inverse mat.SymDense
	if !factors.Factorize(normal) || factors.SolveVecTo(&terms, moments) != nil || factors.InverseTo(&inverse) != nil {
		return fitted
	}
	fitted.Residuals = append([]float64(nil), r.Y...)
	for i, column := range r.Columns[:columns] {
		floats.AddScaled(fitted.Residuals, -terms.AtVec(i), column)
	}
	squares := floats.Dot(fitted.Residuals, fitted.Residuals)
	fitted.RMS = math.Sqrt(squares / float64(len(r.Y)))
	for i := range fitted.Terms {
		fitted.Terms[i] = Estimate{terms.AtVec(i), coverage(int(freedom)) * math.Sqrt(squares/freedom*inverse.At(i, i))}
	}
	return fitted
}

// Without is the rows whose residuals are not wild: within floor, or four standard deviations of the others.
func (r Rows) Without(residuals []float64, floor float64) (kept Rows) {
	sizes := make([]float64, len(residuals))
	for i, residual := range residuals {
		sizes[i] = math.Abs(residual)
	}
	const wildSigmas, medianPerSigma = 4, 0.6745
	bound, x := max(floor, wildSigmas*Quantile(sizes, 0.5)/medianPerSigma), make([]float64, len(r.Columns))
	for i, residual := range residuals {
		for j, column := range r.Columns {
			x[j] = column[i]
		}
		if math.Abs(residual) <= bound {
			kept.Add(r.Y[i], x...)
		}
	}
	return kept
}
