package org.sassim.domain.scsi.mode;

import java.util.Arrays;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;

/** A mode page that only holds values. Its arrays are replaced, never changed, and so shared. */
class StoredPage implements ModePage {
  /** A kind of page with its default values. */
  static final class Template {
    private final PageFormat format;
    private final byte[] defaults;
    private final byte[] changeable;

    /** A page of zeros in which these fields can be changed. */
    Template(PageFormat format, Layout layout, Element... fields) {
      this(format, format.allocate(layout.length(), true), format.allocate(layout.length(), true));
      for (Element field : fields) {
        field.setAllBits(changeable);
      }
    }

    private Template(PageFormat format, byte[] defaults, byte[] changeable) {
      this.format = format;
      this.defaults = defaults;
      this.changeable = changeable;
    }

    Template with(Field field, int value) {
      byte[] changed = defaults.clone();
      field.set(changed, value);
      return new Template(format, changed, changeable);
    }

    Template with(Flag flag, boolean value) {
      if (flag.get(defaults) == value) {
        return this;
      }
      byte[] changed = defaults.clone();
      flag.set(changed, value);
      return new Template(format, changed, changeable);
    }
  }

  private final Template template;
  private byte[] current;
  private byte[] saved;

  StoredPage(Template template) {
    this.template = template;
    this.current = template.defaults;
    this.saved = template.defaults;
  }

  int get(Field field) {
    return field.get(current);
  }

  long getLong(Field field) {
    return field.getLong(current);
  }

  boolean get(Flag flag) {
    return flag.get(current);
  }

  @Override
  public PageFormat format() {
    return template.format;
  }

  @Override
  public byte[] read(Values values) {
    return switch (values) {
      case CURRENT -> current;
      case CHANGEABLE -> template.changeable;
      case DEFAULT -> template.defaults;
      case SAVED -> saved;
    };
  }

  @Override
  public boolean write(byte[] page) {
    byte[] before = current;
    current = page.clone();
    current[0] = before[0]; // PS is reserved in MODE SELECT.
    return !Arrays.equals(before, current);
  }

  @Override
  public void save() {
    saved = current;
  }

  @Override
  public void restore() {
    current = saved;
  }
}
