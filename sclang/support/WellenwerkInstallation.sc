// Finds the compiled parts, which a Quark does not bring, and says at startup which are missing.
WellenwerkInstallation {
	*initClass { StartUp.add { this.prReport } }

	*plugins {
		var names = ["scsynth", "supernova"].collect { |server| ["so", "scx"].collect("Wellenwerk_%.%".format(server, _)) };
		^this.prFind(names.flatten(1), this.prPluginFolders) !? (_.dirname)
	}

	*program {
		var name = if(thisProcess.platform.name == \windows) { "wellenwerk.exe" } { "wellenwerk" };
		var own = this.prFolder +/+ "bin" +/+ name, folders;
		if(File.exists(own)) { ^own };
		folders = (this.plugins !? { |folder| [folder +/+ "bin"] }) ++ this.prPathsIn("PATH");
		^folders.collect(_ +/+ name).detect(File.exists(_)) ? own
	}

	// The extension's folder, or the Quark's.
	*prFolder { ^this.filenameSymbol.asString.dirname.dirname.dirname }

	*prPathsIn { |variable| ^(variable.getenv ? "").split(Platform.pathDelimiter).reject(_.isEmpty) }

	*prPluginFolders {
		var chosen = Server.all.asArray.collect { |server|
			var paths = server.options.ugenPluginsPath;
			if(paths.isString) { [paths] } { paths.asArray }
		};
		var stock = ["plugins", "../../lib/SuperCollider/plugins", "../../lib64/SuperCollider/plugins"];
		^[Platform.userExtensionDir, Platform.systemExtensionDir] ++ stock.collect(Platform.resourceDir +/+ _)
			++ chosen.flatten(1) ++ this.prPathsIn("SC_PLUGIN_PATH")
	}

	// The first file of one of these names: beside the classes, in the folders, or up to three levels below those.
	*prFind { |names, folders|
		var look = { |folder| names.collect(folder +/+ _).detect(File.exists(_)) };
		look.(this.prFolder) !? { |path| ^path };
		4.do {
			folders.do { |folder| look.(folder) !? { |path| ^path } };
			folders = folders.collect(this.prSubfolders(_)).flatten(1);
		};
		^nil
	}

	// What a folder holds. Its folders end in a separator. On Windows, only a pattern's last part has wildcards.
	*prEntries { |folder|
		if(thisProcess.platform.name != \windows) { "\\[]{}*?".do { |char| folder = folder.escapeChar(char) } };
		^(folder +/+ "*").pathMatch
	}

	*prSubfolders { |folder| ^this.prEntries(folder).select { |path| path.last.isPathSeparator } }

	*prReport {
		var missing = [], isCheckout = File.exists(this.prFolder +/+ "scripts" +/+ "install");
		if(this.plugins.isNil) { missing = missing.add("the server plugins are missing, so its UGens will not play") };
		if(File.exists(WellenwerkProgram.path).not) {
			missing = missing.add("the wellenwerk program is missing, so it cannot analyse files")
		};
		if(missing.isEmpty) { ^this };
		"Wellenwerk: %.\n%\nThe help page WellenwerkInstallation has more.".format(missing.join(", and "), if(isCheckout) {
			"Run this in a terminal, then reboot the server:\n    % --plugins-only"
				.format((this.prFolder +/+ "scripts" +/+ "install").shellQuote)
		} {
			"Install Wellenwerk again, from the archive for your system or with scripts/install."
		}).warn
	}
}
