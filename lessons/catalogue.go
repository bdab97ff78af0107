package lessons

// A Part is a group of lessons that are taught together.
type Part struct {
	Title   string
	Lessons []*Lesson
}

// Parts returns the course in teaching order. The first part is its core.
func Parts() []Part {
	return []Part{
		{"The six core lessons", []*Lesson{buffon, inversion, boxMuller, rejection, importance, metropolis}},
		{"Foundations", []*Lesson{darts, generators, galton, limits, intervals, testingLesson, urn, integration}},
		{"More ways to draw", []*Lesson{transform, cholesky, mixture, varianceReduction}},
		{"More chains", []*Lesson{gibbs, sliceSampling, hamiltonian}},
		{"Applications", []*Lesson{milk, optimise}},
	}
}

// All returns every lesson, in teaching order.
func All() (all []*Lesson) {
	for _, part := range Parts() {
		all = append(all, part.Lessons...)
	}
	return all
}

// Find returns the lesson with the given name.
func Find(name string) (*Lesson, error) {
	all := All()
	i, err := lookUp(all, func(l *Lesson) string { return l.Name }, "lesson", name, "the lessons are")
	if err != nil {
		return nil, err
	}
	return all[i], nil
}
