// Renders the help pages below ~root into ~target, and posts a line with HELP: for each fault that SCDoc passes over.
var fail = { |doc, text| "HELP: %: %".format(doc.path, text).postln };
var visit = { |node, func| func.(node); node.children.do { |child| visit.(child, func) } };
var hasAnchor = { |doc, name|
	if(File.exists(doc.destPath).not) { SCDoc.parseAndRender(doc) };
	File.readAllString(doc.destPath).contains("name='%'".format(name.replace(" ", "%20")))
};
var checkLink = { |doc, link|
	var parts = link.split($#);
	var target = if(parts[0].isEmpty) { doc } { SCDoc.documents[parts[0]] };
	if(target.isNil or: { parts[1].size > 0 and: { hasAnchor.(target, parts[1]).not } }) {
		fail.(doc, "dead link" + link)
	}
};
var checkPage = { |doc|
	var tree = SCDoc.parseDoc(doc);
	if(tree.isNil) { fail.(doc, "does not parse") } {
		SCDoc.renderer.renderToFile(doc.destPath, doc, tree);
		(doc.undoccmethods.asArray ++ doc.undocimethods.asArray).do { |name| fail.(doc, "undocumented" + name) };
		doc.related.do(checkLink.(doc, _));
		visit.(tree, { |node|
			if(node.id == \LINK and: { node.text.contains("://").not }) { checkLink.(doc, node.text) }
		});
		"RENDERED: %".format(doc.path).postln
	}
};

SCDoc.helpTargetDir = ~target;
SCDoc.indexAllDocuments(true);
SCDoc.documents.values.do { |doc|
	if(doc.isUndocumentedClass) {
		if(doc.klass.filenameSymbol.asString.beginsWith(~root)) { fail.(doc, "has no page") }
	} {
		if(doc.fullPath.asString.beginsWith(~root)) { checkPage.(doc) }
	}
};
