package panels

import (
	"fmt"
	"path"

	"tactus/app/internal/protocol"
	"tactus/internal/tabular"
)

// Actions that save a part of the report. Each is followed by its place, and any format: "table 0 csv".
const (
	saveFile   = "file"
	saveTable  = "table"
	saveFigure = "figure"
)

// export answers the actions that take files from the result.
func (p *panel) export() (reply protocol.ToolReply, err error) {
	var action, ending string
	var i uint
	_, _ = fmt.Sscan(p.Action, &action, &i, &ending) // the later words may be absent
	if p.outcome == nil {
		return reply, fmt.Errorf("%s has no result yet", p.Tool)
	}
	var file protocol.NamedFile
	switch r := p.outcome.Report; {
	case action == protocol.FilesToOpen || action == protocol.FilesToStack:
		for _, file := range p.outcome.filesToOpen() {
			reply.Files = append(reply.Files, protocol.NamedFile{Name: path.Base(file.Name), Data: []byte(file.Content)})
		}
		reply.Use = action
		return reply, nil
	case action == saveFile && i < uint(len(r.Files)):
		file = protocol.NamedFile{Name: path.Base(r.Files[i].Name), Data: []byte(r.Files[i].Content)}
	case action == saveTable && i < uint(len(r.Tables)):
		file.Name = p.fileName(r.Tables[i].Name, ending)
		file.Data, err = tabular.Separated(r.Tables[i], ending)
	case action == saveFigure && i < uint(len(r.Figures)):
		file.Name = p.fileName(r.Figures[i].Name, ending)
		file.Data, err = figureFile(r.Figures[i], ending)
	default:
		err = fmt.Errorf("the result of %s has changed; choose again what to save", p.Tool)
	}
	return protocol.ToolReply{Use: protocol.FilesToSave, Files: []protocol.NamedFile{file}}, err
}

func (p *panel) fileName(part, ending string) string {
	if part == p.Tool {
		return p.outcome.Stem + "." + ending
	}
	return p.outcome.Stem + "-" + part + "." + ending
}
